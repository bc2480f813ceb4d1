using System.Globalization;
using System.Text.RegularExpressions;
using Google.Protobuf.Collections;
using PremiumGrid.Actuarial;
using PremiumGrid.Contracts.Tables.V1;
using PremiumGrid.Tables.Mortality;

namespace PremiumGrid.Tables.Import;

/// <summary>
/// Tables that differ only in their year, whether that heads a column, labels rows or names a sheet. Together they
/// are a generational table.
/// </summary>
internal sealed partial class Years
{
    private readonly SortedDictionary<int, Candidate> _tables = [];

    public int First => _tables.Keys.First();

    public int Last => _tables.Keys.Last();

    public bool AreConsecutive => Last - First + 1 == _tables.Count;

    public IEnumerable<Candidate> Tables => _tables.Values;

    /// <summary>The sets of two or more years among a file's tables.</summary>
    public static List<Years> In(List<Candidate> candidates)
    {
        var tables = candidates.FindAll(candidate => !candidate.IsLeftOut);

        // A year that every table has, such as that of the edition, tells none of them apart.
        var common = tables.Take(1).SelectMany(YearsOf)
            .Where(year => tables.All(t => YearsOf(t).Contains(year))).ToList();
        var sets = new Dictionary<string, List<Years>>();
        foreach (var table in tables)
        {
            var own = YearsOf(table).ToList();
            common.ForEach(edition => own.Remove(edition));
            if (own is not [.., var year])
            {
                continue;
            }

            var rest = Without(year, $"{table.Label} {table.Tags}").Trim();
            var alike = sets[rest] = sets.GetValueOrDefault(rest) ?? [];
            if (!alike.Exists(set => set._tables.TryAdd(year, table)))
            {
                alike.Add(new Years { _tables = { [year] = table } });
            }
        }

        return [.. sets.Values.SelectMany(alike => alike).Where(set => set._tables.Count > 1)];
    }

    /// <summary>One candidate for them all.</summary>
    public Candidate Together()
    {
        var table = _tables[First];
        return table with
        {
            Label = Without(First, table.Label),
            Description = Token().Replace(
                table.Description,
                token => token.Value == $"{First}" && !IsInAll(token.Value) ? $"{First} to {Last}" : token.Value),
            Read = reading => Read(_tables.Select(each => (each.Key, each.Value.Read)), Words(table), reading),
        };

        bool IsInAll(string year) => Tables.All(each => each.Description.Contains(year, StringComparison.Ordinal));

        static string Words(Candidate table) => $"{table.Description} {table.Words}";
    }

    /// <summary>Reads each year as a table of its own would be read.</summary>
    public static CreateTableRequest Read(
        IEnumerable<(int Year, Func<Reading, CreateTableRequest> Read)> tables,
        string words,
        Reading reading,
        YearKey stated = YearKey.Unspecified)
    {
        var (rates, fromSurvivors) = (new TableRates(), false);
        var notes = new List<(int Year, string Note)>();
        foreach (var (year, read) in tables)
        {
            var alone = new Reading(reading.Options) { IsOurs = reading.IsOurs };
            try
            {
                var table = read(alone);
                fromSurvivors |= table.Survivors is not null;
                rates.Years.Add(new YearRates { Year = year, FirstAge = table.FirstAge, Qx = { RatesOf(table) } });
            }
            catch (RefusalException refusal)
            {
                throw Candidate.Refuse($"in {year}, {refusal.Problems[0].Description}");
            }

            notes.AddRange(alone.Notes.Select(note => (year, Place().Replace(note, ""))).Where(n => n.Item2.Length > 0));
        }

        foreach (var alike in notes.GroupBy(each => Digits().Replace(each.Note, "")))
        {
            var (year, note) = alike.First();
            var isGeneral = alike.Count(each => each.Note == note) == rates.Years.Count;
            reading.Note(isGeneral ? note : $"in {year}{(alike.Count() > 1 ? " and others" : "")}, {note}");
        }

        var known = reading.Options.YearKey == default ? stated : reading.Options.YearKey;
        rates.YearKey = known == default ? KeyOf(rates, fromSurvivors, words, reading) : known;
        return new() { Rates = rates };
    }

    private static RepeatedField<double> RatesOf(CreateTableRequest table) =>
        table.Survivors is { } living ? TableVersions.FromSurvivors([.. living.Lx], table.FirstAge).Qx
        : table.Rates is { SelectRows.Count: 0, ScaleRows.Count: 0 } ? table.Rates.Qx
        : throw Candidate.Refuse($"the table is select or a scale; import it without --generational");

    private static YearKey KeyOf(TableRates rates, bool fromSurvivors, string words, Reading reading)
    {
        // Generations that were all first seen in one year each start an age younger than the one before.
        var steps = rates.Years.Zip(rates.Years.Skip(1)).Count(pair => pair.Second.FirstAge == pair.First.FirstAge - 1);
        var (byBirth, byCalendar) = (BirthWords().IsMatch(words), CalendarWords().IsMatch(words));
        var isStaggered = steps >= Math.Max(2, Math.Min(10, rates.Years.Count - 1));
        if (isStaggered || (byBirth && !byCalendar))
        {
            reading.Note("the years are taken as years of birth; if not, give --year-key calendar-year");
            return YearKey.BirthYear;
        }

        // Survivors are printed both ways, where rates that say nothing are nearly always by calendar year.
        if (byBirth || (fromSurvivors && !byCalendar))
        {
            throw Candidate.Refuse(
                $"its years could be calendar years or years of birth; give --year-key calendar-year or birth-year");
        }

        reading.Note("the years are taken as calendar years; if not, give --year-key birth-year");
        return YearKey.CalendarYear;
    }

    private static IEnumerable<int> YearsOf(Candidate table) => Token().Matches($"{table.Label} {table.Tags}")
        .Select(token => int.Parse(token.ValueSpan, CultureInfo.InvariantCulture))
        .Where(year => year is >= Limits.FirstCalendarYear and <= Limits.LastCalendarYear);

    /// <summary>The text without its last mention of the year.</summary>
    private static string Without(int year, string text) =>
        Token().Matches(text).LastOrDefault(token => token.Value == $"{year}") is { } last
            ? text.Remove(last.Index, last.Length)
            : text;

    /// <summary>Four digits that are not part of a longer number or of a range of years.</summary>
    [GeneratedRegex(@"(?<![0-9]|[0-9][-–/.])[0-9]{4}(?![0-9]|[-–/.][0-9])")]
    private static partial Regex Token();

    [GeneratedRegex(@"^(column [A-Z]+|row [0-9]+)(, |$)")]
    private static partial Regex Place();

    [GeneratedRegex("[0-9]+|'.*' at .*")]
    private static partial Regex Digits();

    [GeneratedRegex(
        @"year[ _]of[ _]birth|birth[ _-]?year|\bborn\b|\byob\b|[ck]ohort|\bg[eé]n[eé]rations?\b|naissance|geburtsjahr"
        + "|jahrgang|geboorte|nacimiento|nascita|nascimento",
        RegexOptions.IgnoreCase)]
    private static partial Regex BirthWords();

    [GeneratedRegex(@"calendar|kalender|calendrier|\bp[eé]riod|projection year", RegexOptions.IgnoreCase)]
    private static partial Regex CalendarWords();
}
