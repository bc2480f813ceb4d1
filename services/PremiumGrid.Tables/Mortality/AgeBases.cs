using System.Text.RegularExpressions;
using PremiumGrid.Contracts.Tables.V1;

namespace PremiumGrid.Tables.Mortality;

/// <summary>Finds which birthday a table's own words count ages to.</summary>
internal static partial class AgeBases
{
    /// <summary>The basis of the first text that names just one.</summary>
    public static AgeBasis StatedIn(params IEnumerable<string> texts) => texts
        .Select(text => Basis().Matches(text).Select(Of).Distinct().ToList())
        .FirstOrDefault(named => named.Count == 1)?[0] ?? AgeBasis.Unspecified;

    private static AgeBasis Of(Match match) =>
        match.Groups["last"].Success ? AgeBasis.LastBirthday
        : match.Groups["next"].Success ? AgeBasis.NextBirthday
        : AgeBasis.NearestBirthday;

    [GeneratedRegex(
        @"(?<![A-Za-z])(?:(?<last>ALB|(?i:last[ _-]birthday|age[ _-]last))"
        + @"|(?<next>ANXB|(?i:next[ _-]birthday|age[ _-]next))"
        + @"|ANB|(?i:near(?:est|er)?[ _-]birthday|age[ _-]nearest|nearest[ _-]age))(?![A-Za-z])")]
    private static partial Regex Basis();
}
