using System.Text.RegularExpressions;
using PremiumGrid.Contracts.Tables.V1;

namespace PremiumGrid.Tables.Import;

/// <summary>Select rates as printed: for each age, one for each year since selection.</summary>
internal sealed partial class SelectRates(SortedDictionary<int, double?[]> rows)
{
    private int Period => rows.Values.Max(row => row.Length);

    /// <summary>What a file's own words say of its rows, if anything.</summary>
    public static SelectKey KeyFromText(string text) =>
        Attained().IsMatch(text) ? SelectKey.AttainedAge : SelectKey.Unspecified;

    /// <summary>
    /// At one attained age, a life selected longer ago is no healthier. The reading that breaks this far less is right;
    /// for the UK's CMI, which prints by attained age, breaking it less at all is enough.
    /// </summary>
    public SelectKey KeyFromEvidence(CreateTableRequest ultimate, string text)
    {
        var (byIssue, byAttained) = (Breaches(ultimate, 1), Breaches(ultimate, 0));
        var attained = (byIssue >= 3 && byAttained * 4 < byIssue) || (byAttained < byIssue && Cmi().IsMatch(text));
        return attained ? SelectKey.AttainedAge : SelectKey.IssueAge;
    }

    public void AddTo(CreateTableRequest table, SelectKey key, List<string> notes, bool isTrusted = false)
    {
        if (rows.Keys.Zip(rows.Keys.Skip(1)).Count(ages => ages.Second - ages.First > 1) * 2 >= rows.Count
            && rows.Count > 1
            && !isTrusted)
        {
            throw Candidate.Refuse(
                $"the select ages are grouped ({string.Join(", ", rows.Keys.Take(4))}…); give a row for each age");
        }

        notes.Add($"select rates are keyed by {(key == SelectKey.AttainedAge ? "attained" : "issue")} age");
        var (period, dropped) = (Period, new List<int>());
        foreach (var age in rows.Keys)
        {
            var cells = Enumerable.Range(0, period)
                .Select(k => At(key == SelectKey.AttainedAge ? age + k : age, k))
                .ToList();
            var first = Math.Max(0, cells.FindIndex(cell => cell is not null));
            List<double> given = [.. cells.Skip(first).TakeWhile(cell => cell is not null).Select(cell => cell!.Value)];
            var rates = isTrusted ? given : Series.WithoutPadding(given);
            var next = age + first + rates.Count;

            // A row that stops early, where the table goes on, would otherwise borrow the ultimate rates unseen.
            var ends = rates is [.., 1] || next >= table.FirstAge + table.Rates.Qx.Count;
            if (rates.Count > 0 && (isTrusted || ends || (first + rates.Count == period && next >= table.FirstAge)))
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
            notes.Add($"no select rates for ages {string.Join(", ", dropped)}, whose rows are incomplete");
        }
    }

    private double? At(int age, int duration) =>
        rows.TryGetValue(age, out var row) ? row.ElementAtOrDefault(duration) : null;

    /// <summary>
    /// The cells above the next duration's at the same attained age, when a year moves this many rows.
    /// </summary>
    private int Breaches(CreateTableRequest ultimate, int rowsInYear)
    {
        var period = Period;
        return rows.Keys.Sum(age => Enumerable.Range(0, period).Count(k =>
        {
            var later = k + 1 < period
                ? At(age - rowsInYear, k + 1)
                : ultimate.Rates.Qx.Cast<double?>().ElementAtOrDefault(age + (k * rowsInYear) - ultimate.FirstAge);
            return later > 0 && At(age, k) > later * 1.005;
        }));
    }

    [GeneratedRegex(@"\[\s*x\s*[-–−]\s*[t\d]\s*\]", RegexOptions.IgnoreCase)]
    private static partial Regex Attained();

    [GeneratedRegex(@"\bCMI\b|Continuous Mortality Investigation")]
    private static partial Regex Cmi();
}
