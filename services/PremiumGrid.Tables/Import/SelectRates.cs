using System.Text.RegularExpressions;
using PremiumGrid.Actuarial;
using PremiumGrid.Contracts.Tables.V1;
using PremiumGrid.Tables.Review;

namespace PremiumGrid.Tables.Import;

/// <summary>Select rates as printed: for each age, one for each year since selection.</summary>
internal sealed partial class SelectRates(SortedDictionary<int, double?[]> rows)
{
    private int Period => rows.Values.First().Length;

    /// <summary>From a column of rates for each duration.</summary>
    public static SelectRates FromColumns(Point[][] durations, Reading reading)
    {
        var rows = new SortedDictionary<int, double?[]>();
        foreach (var (duration, points) in durations.Index())
        {
            Series.CheckCells(points, reading);
            foreach (var point in points.Where(point => point.Value is not null))
            {
                rows.TryAdd(point.Age, new double?[durations.Length]);
                if (rows[point.Age][duration] is { } other && other != point.Value)
                {
                    throw Candidate.Refuse($"age {point.Age} has another rate at {point.Where}; give one row an age");
                }

                rows[point.Age][duration] = point.Value;
            }
        }

        return rows.Count > 0 ? new(rows) : throw Candidate.Refuse($"it has no select rates; check for blanks");
    }

    /// <summary>What a file's own words say of its rows, if anything.</summary>
    public static SelectKey KeyFromText(string text) =>
        Attained().IsMatch(text) ? SelectKey.AttainedAge : SelectKey.Unspecified;

    /// <summary>
    /// At one attained age, a life selected longer ago is no healthier. The reading that breaks this far less is right;
    /// for the UK's CMI, which prints by attained age, breaking it less at all is enough.
    /// </summary>
    /// <param name="ultimate">The ultimate rates.</param>
    /// <param name="text">What the file says of itself.</param>
    /// <param name="sharesRows">Whether they stand in the select rates' rows, and so are keyed as those are.</param>
    public SelectKey KeyFromEvidence(Point[] ultimate, string text, bool sharesRows)
    {
        if (rows.Values.Last()[0] is null && rows.Values.Any(row => row[0] is not null))
        {
            // Lives go on into their later select years after the last age at which any is selected.
            return SelectKey.AttainedAge;
        }

        var byAge = ultimate.DistinctBy(point => point.Age).ToDictionary(point => point.Age, point => point.Value);
        var byIssue = Breaches(age => byAge.GetValueOrDefault(sharesRows ? age - Period : age), 1);
        var byAttained = Breaches(byAge.GetValueOrDefault, 0);
        var attained = (byIssue >= 3 && byAttained * 4 < byIssue) || (byAttained < byIssue && Cmi().IsMatch(text));
        return attained ? SelectKey.AttainedAge : SelectKey.IssueAge;
    }

    /// <summary>
    /// The whole table. Unless the user has keyed the ultimate rates, they are keyed as the layout suggests, or the
    /// other way if only that joins them smoothly to the select rates.
    /// </summary>
    /// <param name="ultimate">The ultimate rates, as printed.</param>
    /// <param name="key">What the select rates are keyed by.</param>
    /// <param name="ultimateKey">What the layout suggests for the ultimate rates.</param>
    /// <param name="reading">Takes the notes.</param>
    /// <param name="mayBeAttained">Whether their heading hints otherwise, so that less evidence will do.</param>
    public CreateTableRequest Join(
        Point[] ultimate,
        SelectKey key,
        SelectKey ultimateKey,
        Reading reading,
        bool mayBeAttained = false)
    {
        if (reading.Options.UltimateKey != default)
        {
            ultimateKey = reading.Options.UltimateKey;
        }
        else if (key == SelectKey.IssueAge && !reading.IsOurs)
        {
            var other = ultimateKey == SelectKey.IssueAge ? SelectKey.AttainedAge : SelectKey.IssueAge;
            var jump = Jump(ultimate, ultimateKey, reading);
            var isOdd = SelectEnd.IsSuspect(jump, Period) || (mayBeAttained && jump < 1);
            var otherJump = Jump(ultimate, other, reading);
            if (isOdd && SelectEnd.IsSmooth(otherJump))
            {
                ultimateKey = other;
                reading.Note(FormattableString.Invariant(
                    $"ultimate rates are keyed by {Word(other)} age, or selection would end in a jump of ×{jump:G2}"));
            }
            else if (mayBeAttained && otherJump > 1 && !SelectEnd.IsSuspect(otherJump, Period))
            {
                reading.Suspect(new(
                    DoubtKind.SelectEnd,
                    $"its ultimate rates are headed q(x), but were taken as those of age x+{Period}",
                    "import it with --ultimate-key attained-age or issue-age"));
            }
        }

        return Build(ultimate, key, ultimateKey, reading);
    }

    private static string Word(SelectKey key) => key == SelectKey.AttainedAge ? "attained" : "issue";

    /// <summary>NaN if the table cannot be read so.</summary>
    private double Jump(Point[] ultimate, SelectKey ultimateKey, Reading reading)
    {
        try
        {
            var table = Build(ultimate, SelectKey.IssueAge, ultimateKey, new(reading.Options));
            return SelectEnd.Jump(table.FirstAge, table.Rates);
        }
        catch (RefusalException)
        {
            return double.NaN;
        }
    }

    private CreateTableRequest Build(Point[] ultimate, SelectKey key, SelectKey ultimateKey, Reading reading)
    {
        var shift = ultimateKey == SelectKey.IssueAge ? Period : 0;
        var table = Series.Rates(Array.ConvertAll(ultimate, point => point with { Age = point.Age + shift }), reading);
        AddTo(table, key, reading);
        return table;
    }

    private void AddTo(CreateTableRequest table, SelectKey key, Reading reading)
    {
        if (rows.Keys.Zip(rows.Keys.Skip(1)).Count(ages => ages.Second - ages.First > 1) * 2 >= rows.Count
            && rows.Count > 1
            && !reading.IsOurs)
        {
            throw Candidate.Refuse(
                $"the select ages are grouped ({string.Join(", ", rows.Keys.Take(4))}…); give a row for each age");
        }

        reading.Note($"select rates are keyed by {Word(key)} age");
        var (period, dropped) = (Period, new List<int>());
        foreach (var age in rows.Keys)
        {
            var cells = Enumerable.Range(0, period)
                .Select(k => At(key == SelectKey.AttainedAge ? age + k : age, k))
                .ToList();
            var first = Math.Max(0, cells.FindIndex(cell => cell is not null));
            List<double> given = [.. cells.Skip(first).TakeWhile(cell => cell is not null).Select(cell => cell!.Value)];
            var rates = reading.IsOurs ? given : Series.WithoutPadding(given);
            var next = age + first + rates.Count;

            // A row that stops early, where the table goes on, would otherwise borrow the ultimate rates unseen.
            var ends = rates is [.., 1] || next >= table.FirstAge + table.Rates.Qx.Count;
            if (rates.Count > 0 && (reading.IsOurs || ends || (first + rates.Count == period && next >= table.FirstAge)))
            {
                table.Rates.SelectRows.Add(new SelectRow { Age = age, FirstDuration = first, Qx = { rates } });
            }
            else
            {
                dropped.Add(age);
            }
        }

        if (table.Rates.SelectRows.Count == 0)
        {
            throw Candidate.Refuse(
                $"no row of select rates is complete and joins the ultimate rates; check for blanks");
        }

        if (dropped.Count > 0)
        {
            reading.Note($"no select rates for ages {string.Join(", ", dropped)}, whose rows are incomplete");
        }
    }

    private double? At(int age, int duration) =>
        rows.TryGetValue(age, out var row) ? row.ElementAtOrDefault(duration) : null;

    /// <summary>
    /// The cells above the next duration's at the same attained age, when a year moves this many rows.
    /// </summary>
    private int Breaches(Func<int, double?> ultimate, int rowsInYear)
    {
        var period = Period;
        return rows.Keys.Sum(age => Enumerable.Range(0, period).Count(k =>
        {
            var later = k + 1 < period ? At(age - rowsInYear, k + 1) : ultimate(age + (k * rowsInYear));
            return later > 0 && At(age, k) > later * 1.005;
        }));
    }

    [GeneratedRegex(@"\[\s*x\s*[-–−]\s*[t\d]\s*\]", RegexOptions.IgnoreCase)]
    private static partial Regex Attained();

    [GeneratedRegex(@"\bCMI\b|Continuous Mortality Investigation")]
    private static partial Regex Cmi();
}
