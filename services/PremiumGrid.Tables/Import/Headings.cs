using System.Globalization;
using System.Text.RegularExpressions;

namespace PremiumGrid.Tables.Import;

/// <summary>What a column's heading says it holds. The first three are in order of preference.</summary>
internal enum Meaning
{
    Rates,
    Survival,
    Survivors,

    /// <summary>A capital L: person-years, or survivors in French usage.</summary>
    CapitalL,
    Unknown,
    Other,
}

/// <summary>
/// Reads headings: by actuarial symbol first, then by words in the languages that tables are published in.
/// </summary>
internal static partial class Headings
{
    private const RegexOptions Words = RegexOptions.IgnoreCase;

    public static Meaning Of(string[] headings)
    {
        var symbol = headings.Select(heading => Symbol().Match(heading))
            .FirstOrDefault(match => match.Success)
            ?.Groups["s"]
            .Value;
        var text = BrokenWord().Replace(string.Join(" | ", headings), "");
        return symbol switch
        {
            "q" or "Q" => Meaning.Rates,
            "p" => Meaning.Survival,
            "l" => Meaning.Survivors,
            "L" => Meaning.CapitalL,
            not null => Meaning.Other,
            _ when OtherWords().IsMatch(text) => Meaning.Other,
            _ when SurvivalWords().IsMatch(text) => Meaning.Survival,
            _ when RateWords().IsMatch(text) => Meaning.Rates,
            _ => SurvivorWords().IsMatch(text) ? Meaning.Survivors : Meaning.Unknown,
        };
    }

    /// <summary>What the text says rates are per; null if nothing.</summary>
    public static double? Per(string text) => text switch
    {
        _ when PerHundredThousand().IsMatch(text) => 100_000,
        _ when PerMille().IsMatch(text) => 1000,
        _ => PerCent().IsMatch(text) ? 100 : null,
    };

    public static bool NamesDuration(string heading) => Duration().IsMatch(heading);

    public static bool NamesUltimate(string heading) => Ultimate().IsMatch(heading);

    public static bool NamesIssueAge(string text) => IssueAge().IsMatch(text);

    public static bool NamesScale(string text) => Scale().IsMatch(text);

    public static bool NamesOtherDecrement(string text) => OtherDecrement().IsMatch(text);

    public static int? Year(string heading) =>
        int.TryParse(heading.TrimEnd('+'), CultureInfo.InvariantCulture, out var year) && year is >= 1600 and <= 2400
            ? year
            : null;

    [GeneratedRegex(
        @"(?<!\p{L})n?(?:(?<s>[qQplLdDmMeETNSCRAaμµ])(?:\s*[(\[]\s*[xXy]|_?[xy](?!\p{Ll}))"
        + @"|(?<s>[qQ])X|(?<s>mu)_?x?(?!\p{L}))|^(?<s>[qpldme])$")]
    private static partial Regex Symbol();

    [GeneratedRegex(@"(?<=\p{L})-\s*(?=\p{Ll})")]
    private static partial Regex BrokenWord();

    [GeneratedRegex(
        @"central|force of|hazard|expect|erwartung|esp[eé]ran|speranza|기대여명|余命"
            + @"|person.years|lived|\bdeaths\b|number dying|exposure"
            + @"|fa[ck]tor|anteil|übersterb|lapse|withdraw|incidence|improve",
        Words)]
    private static partial Regex OtherWords();

    [GeneratedRegex(
        @"prob\w*[^|]*(surviv|superviv|sobreviv|survie|sopravviv)|survival prob|überlebenswahr|생존확률",
        Words)]
    private static partial Regex SurvivalWords();

    [GeneratedRegex(@"prob\w*[^|]*(dying|death|mort|d[eé]c[eè]s|muerte)|(death|mortality) (prob|rate)"
        + "|sterbewahr|sterblichkeit|sterftekans|quotient|사망확률|死亡率", Words)]
    private static partial Regex RateWords();

    [GeneratedRegex(@"surviv|lebende|sobreviv|superviv|sopravviv|number (living|of lives)|생존자|生存数", Words)]
    private static partial Regex SurvivorWords();

    [GeneratedRegex(@"\b(per|por|pour|pro|je) 100[,.\s]?000\b", Words)]
    private static partial Regex PerHundredThousand();

    [GeneratedRegex(
        @"‰|\b(per|por|pour|pro|je) ?(mille?|mil|thousand|1[,.\s]?000)\b|\b1,?000\s?\*?\s?q|x\s?[*×x]\s?1,?000\b",
        Words)]
    private static partial Regex PerMille();

    [GeneratedRegex(@"(?<![0-9]\s?)(%|\bper ?cent\b|\bprozent\b)", Words)]
    private static partial Regex PerCent();

    [GeneratedRegex(@"^(dur\w*|(policy )?year)\W*[0-9]{1,2}\+?$|^q?_?\[x(\s*-\s*[0-9]+)?\]|^[0-9]{1,2}\+?$", Words)]
    private static partial Regex Duration();

    [GeneratedRegex(@"[0-9]\+$|^ult|^q_?\(?x(\s*\+\s*[0-9]+)?\)?$", Words)]
    private static partial Regex Ultimate();

    [GeneratedRegex(@"issue age|age at (selection|entry|issue)|\[x\]\s*\+|x\s*\+\s*[0-9]", Words)]
    private static partial Regex IssueAge();

    [GeneratedRegex(@"improvement|\bscale\b", Words)]
    private static partial Regex Scale();

    [GeneratedRegex(@"lapse|withdrawal|termination|incidence|morbidity|persistency|premium rates", Words)]
    private static partial Regex OtherDecrement();
}
