using System.Globalization;
using System.Text.RegularExpressions;
using PremiumGrid.Actuarial;
using PremiumGrid.Files;

namespace PremiumGrid.Tables.Import.Sheets;

/// <summary>Reads ages as they are printed: 40, "40 years", "40–41", "&lt;1" and "100 and over".</summary>
internal static partial class AgeLabels
{
    private const int Longest = 40;

    public static int? Age(string cell)
    {
        if (cell.Length is 0 or > Longest || LettersForDigits().IsMatch(cell))
        {
            return null;
        }

        // Some programs write every number with an exponent, and East Asian keyboards type at full width.
        var isOddlyWritten = cell.Contains("e+", StringComparison.OrdinalIgnoreCase) || cell[0] is >= '０' and <= '９';
        if (isOddlyWritten && double.TryParse(Numbers.Plain(cell, '.'), CultureInfo.InvariantCulture, out var number))
        {
            return number % 1 == 0 && number is >= 0 and <= Limits.MaxAge + 1 ? (int)number : null;
        }

        if (Label().Match(cell) is not { Success: true } match)
        {
            return UnderOne().IsMatch(cell) ? 0 : null;
        }

        var age = Whole(match.Groups["from"]);
        return age <= Limits.MaxAge + 1 ? age : null;
    }

    /// <summary>Whether the row is for more than one year of age.</summary>
    public static bool IsInterval(string cell) =>
        AndOver().IsMatch(cell)
        || (Label().Match(cell).Groups is var groups
            && groups["to"].Success
            && Whole(groups["to"]) > Whole(groups["from"]) + 1);

    /// <summary>Whether a row after the ages sums them up, or stands for all that are older.</summary>
    public static bool IsSummary(string cell) => Summary().IsMatch(cell);

    private static int Whole(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    [GeneratedRegex(
        @"^(?:[≤≥]|[<>]=|age_?|x(?=[0-9]))?\s*(?<from>[0-9]{1,3})(?:[.,]0+)?"
        + @"(?:\s*[-–—]\s*(?<to>[0-9]{1,3}))?\s*[^0-9.,%/]*\.?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Label();

    [GeneratedRegex(@"^[0-9]+[OoОоIl]+\W*$")]
    private static partial Regex LettersForDigits();

    [GeneratedRegex(
        @"^(<|under|below|less than|unter|moins d[e']|menos de|menor(es)? de|meno di|до)\s*(1|one|un)(?![0-9.,])",
        RegexOptions.IgnoreCase)]
    private static partial Regex UnderOne();

    [GeneratedRegex(
        @"(?<![0-9]e)\+|[≥>]|[-–]$|over|older|above|more"
        + @"|mais|m[aá]s|plus|mehr|älter|ouder|oltre|più|이상|以上|старше|[wω]$",
        RegexOptions.IgnoreCase)]
    private static partial Regex AndOver();

    [GeneratedRegex(
        @"^>|\b(over|above|tota+le?s?|sum\w*|all|average|mean|(ins)?gesamt|ensemble|итого|всего)\b|計|计|계",
        RegexOptions.IgnoreCase)]
    private static partial Regex Summary();
}
