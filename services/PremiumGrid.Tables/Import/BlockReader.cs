using System.Globalization;
using PremiumGrid.Contracts.Tables.V1;

namespace PremiumGrid.Tables.Import;

/// <summary>
/// Finds the tables in a block of a sheet: a scale, a select table, or one for each column of mortality.
/// </summary>
internal sealed class BlockReader(AgeBlock block, ImportTablesRequest options)
{
    private readonly int[] _columns =
    [
        .. block.Columns.Where(column => block.Ages.Exists(at => block.Sheet.Number(at.Row, column) is not null)),
    ];

    public IEnumerable<Candidate> Candidates()
    {
        if (options.Column.Length > 0)
        {
            return _columns.Where(IsChosen).Select(column => Column(column, options.ColumnContent == default
                ? MeaningOf(column)
                : (Meaning)(options.ColumnContent - 1)));
        }

        if (Headings.NamesScale($"{block.Sheet.Name} {block.Title}")
            && _columns.All(column => Headings.Year(Heading(column)) is not null))
        {
            return [new(Label(null), block.Title, _ => ReadScale())];
        }

        if (_columns.Length > 1 && Headings.NamesDuration(Heading(_columns[0]))
            && _columns.Skip(1).Any(c => Headings.NamesDuration(Heading(c)) || Headings.NamesUltimate(Heading(c))))
        {
            return [new(Label(null), block.Title, ReadSelect)];
        }

        // The real rates are preferred to anything that can stand in for them.
        var meanings = _columns.ToDictionary(column => column, MeaningOf);
        var best = meanings.Values.DefaultIfEmpty(Meaning.Other).Min();
        if (best < Meaning.CapitalL)
        {
            // "male qx" and "female qx" differ only in the headings that also say what they hold.
            var chosen = _columns.Where(column => meanings[column] == best).ToList();
            var alike = chosen.DistinctBy(column => Label(column)).Count() < chosen.DistinctBy(Heading).Count();
            return chosen.Select(column =>
                Column(column, best) with
                {
                    Label = $"{Label(column)} {(alike ? Heading(column) : "")}",
                });
        }

        return Headings.NamesOtherDecrement(block.Title)
            ? []
            : _columns.Where(column => meanings[column] != Meaning.Other && Guess(column, meanings[column]) is not null)
                .Select(column => Column(column, meanings[column]));
    }

    private string Heading(int column) => block.Headings(column, spanning: false).FirstOrDefault() ?? "";

    private bool IsChosen(int column) => block.Headings(column, spanning: false).Append(AgeBlock.Letter(column))
        .Contains(options.Column, StringComparer.OrdinalIgnoreCase);

    private Meaning MeaningOf(int column) =>
        Headings.Of(block.Headings(column, spanning: false)) is not Meaning.Unknown and var own
            ? own
            : Headings.Of([.. block.Headings(column, spanning: true).Where(heading => heading.Length > 3)]);

    private string Label(int? column)
    {
        var headings = column is { } c && _columns.Length > 1 ? block.Headings(c, spanning: true) : [];
        var telling = headings.Where(heading => Headings.Of([heading]) == Meaning.Unknown && heading.Length <= 40)
            .Take(2)
            .Reverse();
        return string.Join(' ', [block.Sheet.Name, block.Key, .. telling]);
    }

    /// <summary>What an unlabelled column's figures look like, if like mortality at all.</summary>
    private Meaning? Guess(int column, Meaning heading)
    {
        var points = block.Points(column).Where(point => point.Value is not null).ToList();
        var values = points.ConvertAll(point => point.Value!.Value);
        var falls = values.Zip(values.Skip(1)).Count(pair => pair.Second <= pair.First) >= 0.95 * (values.Count - 1);
        var startsAtRadix = values[0] == 1 || (values[0] >= 100 && values[0] % 100 == 0);
        var diesOut = heading == Meaning.Unknown && values[0] > 1000 && values[^1] < 1;
        if (falls && values[0] > values[^1] && (startsAtRadix || diesOut))
        {
            return Meaning.Survivors;
        }

        var rises =
            values.Count >= 3 && values[(values.Count / 2)..].Max() > 2 * values[..((values.Count / 2) + 1)].Min();
        var per = options.HasPer ? options.Per : PerOf(column) ?? 1;
        return
            heading == Meaning.Unknown
            && rises
            && values.Min() >= 0
            && values.Min() < 0.5 * per
            && (
                values.Max() > per
                || Series.CouldBeMortality(
                    points[0].Age,
                    Series.WithoutPadding(values.ConvertAll(value => value / per))))
            ? Meaning.Rates
            : null;
    }

    private double? PerOf(int column) =>
        block.Ages.Exists(at => block.Sheet[at.Row, column].EndsWith('%'))
            ? 1
            : Headings.Per(string.Join(' ', block.Headings(column, spanning: false)))
                ?? (Headings.Per(block.Title) is > 100 and var per ? per : null);

    private string Describe(int column) =>
        string.Join(", ", [block.Title, .. block.Headings(column, spanning: true).Reverse()]).Trim(',', ' ');

    private Candidate Column(int column, Meaning heading) => new(Label(column), Describe(column), notes =>
    {
        var letter = AgeBlock.Letter(column);
        var meaning =
            heading < Meaning.CapitalL
                ? heading
                : (heading == Meaning.Other ? null : Guess(column, heading))
                    ?? throw Candidate.Refuse(
                        $"column {letter} is not q, p or l by its heading or figures; if it is, say which it holds");
        notes.Add($"column {letter}{(heading == meaning ? "" : ", judged by its figures")}");
        var unread = block.Points(column).Count(point => point.Value is null);
        notes.AddRange(unread > 0 ? [$"rows at its ends with no figure: {unread}"] : []);
        if (meaning == Meaning.Survivors)
        {
            return Series.Survivors(block.Points(column), notes);
        }

        notes.AddRange(meaning == Meaning.Survival ? ["read as survival probabilities"] : []);
        return Series.Rates(
            Scaled(column, notes)
                .Select(point => meaning == Meaning.Survival ? point with { Value = 1 - point.Value } : point),
            notes);
    });

    private Point[] Scaled(int column, List<string> notes)
    {
        var per = options.HasPer ? options.Per : PerOf(column) ?? 1;
        if (per != 1 && !notes.Contains($"rates are per {per}"))
        {
            notes.Add($"rates are per {per}");
        }

        // Through the digits, so that 1.23 per mille is the same double as 0.00123.
        return Array.ConvertAll(block.Points(column), point =>
            per == 1 || !(Math.Abs(point.Value ?? double.NaN) < 1e15)
                ? point
                : point with
                {
                    Value = double.Parse(
                        ((decimal)point.Value!.Value / (decimal)per).ToString(CultureInfo.InvariantCulture),
                        CultureInfo.InvariantCulture),
                });
    }

    private CreateTableRequest ReadScale()
    {
        var years = _columns.ToLookup(column => Headings.Year(Heading(column))!.Value);
        var rows = block.Ages.Select(at => (at.Age, new SortedDictionary<int, double?>(
            years.ToDictionary(year => year.Key, year => block.Sheet.Number(at.Row, year.First())))));
        return SoaTable.ReadScale(new SoaPart("", [], [.. rows]));
    }

    private CreateTableRequest ReadSelect(List<string> notes)
    {
        var period = _columns.TakeWhile(column => !Headings.NamesUltimate(Heading(column))).Count();
        if (period == 0 || period == _columns.Length)
        {
            throw Candidate.Refuse(
                $"its columns are durations, but none is the ultimate; head the last one 'ultimate'");
        }

        // Ultimate rates in the same rows move with the select ones, so only the words can tell the key.
        var text = string.Join(' ', block.HeadRows.SelectMany(row => block.Sheet.Rows[row]));
        var key = options.SelectKey != default ? options.SelectKey : SelectRates.KeyFromText(text);
        key = key == default && Headings.NamesIssueAge(text) ? SelectKey.IssueAge : key;
        if (key == default)
        {
            throw Candidate.Refuse(
                $"nothing says whether its select rates are by issue age or attained age; set the select key");
        }

        var shift = key == SelectKey.IssueAge ? period : 0;
        var table = Series.Rates(
            Scaled(_columns[period], notes).Select(point => point with { Age = point.Age + shift }),
            notes);
        var select = _columns[..period].Select(column => Scaled(column, notes)).ToArray();
        var rows = block.Ages.Index()
            .Where(at => select.Any(points => points[at.Index].Value is not null))
            .DistinctBy(at => at.Item.Age)
            .ToDictionary(at => at.Item.Age, at => Array.ConvertAll(select, points => points[at.Index].Value));
        new SelectRates(new(rows)).AddTo(table, key, notes);
        return table;
    }
}
