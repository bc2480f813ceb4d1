using System.Text.RegularExpressions;
using PremiumGrid.Contracts.Tables.V1;

namespace PremiumGrid.Tables.Import;

/// <summary>
/// One of an XTbML file's tables: for each key of its first axis, the figures along its second, if it has one.
/// </summary>
internal sealed record SoaPart(
    string Description,
    string[] Axes,
    List<(int Key, SortedDictionary<int, double?> Values)> Rows)
{
    public bool IsByAgeAlone => Rows.All(row => row.Values.Count <= 1);

    public IEnumerable<Point> Points =>
        Rows.Select(row => new Point(row.Key, row.Values.Values.FirstOrDefault(), $"key {row.Key}"));
}

/// <summary>What an XTbML file, or the same table exported as CSV or Excel, says.</summary>
internal sealed partial record SoaTable(Func<string, string> Field, string Text, List<SoaPart> Parts)
{
    /// <summary>A field of our own exports, whose figures are then taken just as they stand.</summary>
    public const string EndField = "ClosingRule";

    private bool IsOurs => Field(EndField).Length > 0;

    public IEnumerable<Candidate> Candidates(ImportTablesRequest options)
    {
        var (type, title, identity) = (Field("ContentType"), Field("TableName"), Field("TableIdentity"));
        var isScale = Scale().IsMatch(type);
        if (!isScale && (!Mortality().IsMatch(type) || (!IsOurs && Factors().IsMatch(title))))
        {
            throw Candidate.Refuse($"it is not mortality: its content is '{type}', named '{title}'");
        }

        if (Parts.Count == 0
            || Parts.Exists(part => part.Rows.Count == 0 || !Age().IsMatch(part.Axes.FirstOrDefault() ?? "age")))
        {
            throw Candidate.Refuse($"its rows are not by age; give a table with a row for each age");
        }

        var name = identity.Length > 0 ? $"soa-{identity}" : IsOurs ? title : null;
        var description = IsOurs ? Field("TableDescription") : title;
        if (!isScale && Parts is [var select, { IsByAgeAlone: true } ultimate] && IsSelect(select, ultimate))
        {
            return
            [
                new("", description, notes => Ended(ReadSelect(select, ultimate, options.SelectKey, notes)))
                {
                    Name = name,
                },
            ];
        }

        if (!isScale && Parts.Find(part => !part.IsByAgeAlone) is { } other)
        {
            throw Candidate.Refuse(
                $"it is by {string.Join(" and ", other.Axes)}; give rates by age, or one select and one ultimate table");
        }

        // A table in parts, some of them grouped, is abridged throughout.
        Parts.Where(_ => !isScale).ToList().ForEach(part => Series.Consecutive(part.Points));
        return Parts.Select(
            (part, i) =>
                new Candidate($"{i + 1}", Parts.Count > 1 ? part.Description : description, notes =>
                    isScale ? ReadScale(part) : Ended(ReadByAge(part, notes)))
                {
                    Name = name,
                });
    }

    private static bool IsSelect(SoaPart select, SoaPart ultimate) => select.IsByAgeAlone
        ? select.Description.Contains("select age", StringComparison.OrdinalIgnoreCase)
            && ultimate.Description.Contains("ultimate", StringComparison.OrdinalIgnoreCase)
        : select.Rows.All(row => row.Values.Keys.All(duration => duration is >= 0 and <= Actuarial.Limits.MaxAge));

    private CreateTableRequest Ended(CreateTableRequest table)
    {
        table.End = Enum.TryParse<TableEnd>(Field(EndField), ignoreCase: true, out var end) ? end : default;
        return table;
    }

    private CreateTableRequest ReadByAge(SoaPart part, List<string> notes)
    {
        var values = Series.Consecutive(part.Points);
        return values[0].Value > 1 && values[^1].Value < values[0].Value / 2
            ? Series.Survivors(values, notes)
            : Series.Rates(values, notes, IsOurs);
    }

    private CreateTableRequest ReadSelect(SoaPart select, SoaPart ultimate, SelectKey key, List<string> notes)
    {
        var table = Series.Rates(ultimate.Points, notes, IsOurs);
        var durations = select.Rows.SelectMany(row => row.Values.Keys).DefaultIfEmpty().ToList();
        var span = Enumerable.Range(durations.Min(), durations.Max() - durations.Min() + 1).ToList();
        if (select.Rows.DistinctBy(row => row.Key).Count() < select.Rows.Count
            || span[0] > 1
            || span.Count > Actuarial.Limits.MaxAge)
        {
            throw Candidate.Refuse(
                $"its select rates repeat an age or lack the first year; give one row an age, from duration 1");
        }

        var rates = new SelectRates(
            new(
                select.Rows.ToDictionary(
                    row => row.Key,
                    row => span.Select(k => row.Values.GetValueOrDefault(k)).ToArray())));
        key = (key, IsOurs, SelectRates.KeyFromText(Text)) switch
        {
            (not SelectKey.Unspecified, _, _) => key,
            (_, true, _) => SelectKey.IssueAge,
            (_, _, SelectKey.AttainedAge) => SelectKey.AttainedAge,
            _ => rates.KeyFromEvidence(table, Text),
        };
        rates.AddTo(table, key, notes, IsOurs);
        return table;
    }

    public static CreateTableRequest ReadScale(SoaPart part)
    {
        var years = part.Rows[0].Values.Keys.ToList();
        var byYear = years is [>= Actuarial.Limits.FirstCalendarYear, ..];
        var ages = Series.Consecutive(part.Points);
        var rows = part.Rows.Where(row => row.Key >= ages[0].Age && row.Key <= ages[^1].Age).ToList();
        if (byYear
            && (
                years[^1] - years[0] != years.Count - 1
                || rows.Exists(row => !row.Values.Keys.SequenceEqual(years) || row.Values.ContainsValue(null))))
        {
            throw Candidate.Refuse($"the scale lacks some years; give a rate for every age and year");
        }

        var rates = new TableRates
        {
            ScaleRows = { rows.Select(row => new ScaleRow { Rates = { row.Values.Values.OfType<double>() } }) },
        };
        if (byYear)
        {
            rates.FirstYear = years[0];
        }

        return new() { FirstAge = ages[0].Age, Rates = rates };
    }

    [GeneratedRegex("mortality|CSO|life table|group life", RegexOptions.IgnoreCase)]
    private static partial Regex Mortality();

    [GeneratedRegex("projection|improvement", RegexOptions.IgnoreCase)]
    private static partial Regex Scale();

    [GeneratedRegex(@"\bfactors\b", RegexOptions.IgnoreCase)]
    private static partial Regex Factors();

    [GeneratedRegex(@"\bage", RegexOptions.IgnoreCase)]
    private static partial Regex Age();
}
