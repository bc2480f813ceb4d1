using PremiumGrid.Contracts.Tables.V1;

namespace PremiumGrid.Tables.Review;

/// <summary>Tests of where select rates end: each row against the ultimate rates, and the last row.</summary>
internal static class SelectEnd
{
    private const int FewestRows = 5;

    /// <summary>The median of ultimate ÷ last select rate at adult ages; NaN with too few rows to tell.</summary>
    public static double Jump(int firstAge, TableRates rates)
    {
        var jumps = new List<double>();
        foreach (var row in rates.SelectRows)
        {
            var next = row.Age + row.FirstDuration + row.Qx.Count;
            var ultimate = rates.Qx.ElementAtOrDefault(next - firstAge);
            if (next >= 30 && ultimate is > 0 and < 1 && row.Qx[^1] is > 0 and < 1)
            {
                jumps.Add(ultimate / row.Qx[^1]);
            }
        }

        return jumps.Count < FewestRows ? double.NaN : Curve.Quantile(jumps, 0.5);
    }

    /// <summary>What a year of age and the last of selection add in nearly every table.</summary>
    public static bool IsSmooth(double jump) => jump is > 0.95 and < 1.4;

    /// <summary>After only a year or two, much of the effect of selection may be left to wear off.</summary>
    public static bool IsSuspect(double jump, int period) => jump < 0.7 || jump > (period <= 2 ? 3 : 2);

    /// <summary>By issue age, the oldest rows stop early. Only by attained age do they start late.</summary>
    public static Suspicion? TestKey(Table table) =>
        table.Rates.SelectRows.MaxBy(row => row.Age) is { FirstDuration: > 0 } last
        && table.Rates.SelectRows.Count(row => row.FirstDuration == 0) >= FewestRows
            ? new(
                DoubtKind.SelectKey,
                $"its last select row, at age {last.Age}, has no first year, as if its rows were by attained age",
                "import it with --select-key attained-age")
            : null;

    public static Suspicion? Test(Table table)
    {
        var jump = Jump(table.FirstAge, table.Rates);
        return IsSuspect(jump, table.Rates.SelectRows.Max(row => row.FirstDuration + row.Qx.Count))
            ? new(
                DoubtKind.SelectEnd,
                $"where selection ends its rates are multiplied by {jump:G2} in a year, as if set against the wrong ages",
                $"import it with --ultimate-key {(jump > 1 ? "issue" : "attained")}-age, or another --select-key")
            : null;
    }
}
