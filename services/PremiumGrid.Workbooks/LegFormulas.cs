using PremiumGrid.Actuarial.Legs;

namespace PremiumGrid.Workbooks;

/// <summary>Values a leg from the sheets of columns, for an amount of 1.</summary>
internal sealed class LegFormulas(StatusColumns[] statuses, InterestRates interest, int lastYear)
{
    public IReadOnlyList<StatusColumns> Statuses => statuses;

    /// <summary>The value at issue, such as (N(36) − N(41)) / D(31).</summary>
    public string AtIssue(Leg leg, YearColumn? amounts)
    {
        var (from, to) = (leg.Years.From, Math.Min(leg.Years.To, lastYear));
        var counted = statuses.Where(status => from < lastYear && status.WeightIn(leg.Status) != 0);
        return Signed(counted.Select(status => (status.WeightIn(leg.Status), $"{Commuted(status)}/{status.D[0]}")));

        string Commuted(StatusColumns status) => leg switch
        {
            { Kind: LegKind.Endowment } => status.D[to],
            { IsCertain: true } => InYear(leg, amounts, status, from),
            _ when amounts is not null => $"SUMPRODUCT({amounts.Range(from, to)},{status.Yearly(leg).Range(from, to)})",
            _ when to == lastYear => status.Sums(leg)[from],
            _ => $"({status.Sums(leg)[from]}-{status.Sums(leg)[to]})",
        };
    }

    /// <summary>Whether a leg counts in the year from an anniversary. A maturity counts on its own day.</summary>
    public static bool PaysIn(Leg leg, int year) => leg switch
    {
        { Kind: LegKind.Endowment } => year == leg.Years.To,
        { IsCertain: true } => year == leg.Years.From,
        _ => leg.Years.Contains(year),
    };

    /// <summary>
    /// The payments of a year in which the leg pays, discounted as D is. A guarantee counts whole as it starts.
    /// </summary>
    public string InYear(Leg leg, YearColumn? amounts, StatusColumns status, int year) => leg switch
    {
        { Kind: LegKind.Endowment } => status.D[year],
        { IsCertain: true } => $"{status.D[year]}*{Guarantee(leg, amounts, year)}",
        _ => (amounts is null ? "" : $"{amounts[year]}*") + status.Yearly(leg)[year],
    };

    /// <summary>The value at an anniversary of what is left of a guarantee.</summary>
    public string Guarantee(Leg leg, YearColumn? amounts, int year)
    {
        var certain = interest.Certain(leg.Frequency, leg.InArrears).Range(year, leg.Years.To);
        var total = amounts is null ? $"SUM({certain})" : $"SUMPRODUCT({amounts.Range(year, leg.Years.To)},{certain})";
        return $"{total}/{interest.Discount[year]}";
    }

    /// <summary>A sum of terms whose signs are 1 or −1; 0 if there are none.</summary>
    public static string Signed(IEnumerable<(int Sign, string Term)> terms) =>
        string.Concat(terms.Select(each => (each.Sign > 0 ? "+" : "-") + each.Term).DefaultIfEmpty("0")).TrimStart('+');
}
