using System.Text.RegularExpressions;

namespace PremiumGrid.Tables.Import;

/// <summary>Words that say whose mortality a table is.</summary>
internal static partial class Labels
{
    public static bool NamesKindOfLife(string text) => KindOfLife().IsMatch(text) || SexesInEnglish(text) != text;

    public static bool NamesSex(string text) => Sex().IsMatch(text);

    /// <summary>With the words for the sexes in scripts that a table's name cannot hold put into English.</summary>
    public static string SexesInEnglish(string text) =>
        Women().Replace(Men().Replace(Both().Replace(text, " both "), " male "), " female ");

    [GeneratedRegex(@"\b(fe)?males?\b|\b(wo)?men\b|\bunisex\b", RegexOptions.IgnoreCase)]
    private static partial Regex Sex();

    [GeneratedRegex(
        @"male|men\b|m[aä]nn|frau|weib|homme|femme|hom(bre|en)|mujer|mulher|masc|femm?in|vrouw|smok|rauch|fum"
        + @"|(?<!\p{L})(m|f|w|h|v|ns|sm?)(?!\p{L})",
        RegexOptions.IgnoreCase)]
    private static partial Regex KindOfLife();

    [GeneratedRegex("男女[計计]?|남녀|оба пола", RegexOptions.IgnoreCase)]
    private static partial Regex Both();

    [GeneratedRegex(@"男[性子]?|남[자성]|мужчины?|мужск\w*|чоловіки|[άα]νδρες|ذكور", RegexOptions.IgnoreCase)]
    private static partial Regex Men();

    [GeneratedRegex(@"女[性子]?|여[자성]|женщины?|женск\w*|жінки|γυνα[ίι]κες|[إا]ناث", RegexOptions.IgnoreCase)]
    private static partial Regex Women();
}
