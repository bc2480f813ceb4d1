namespace PremiumGrid.Actuarial.Columns;

/// <summary>What single-life and joint-life columns are both made with.</summary>
internal static class Commutation
{
    /// <summary>
    /// Part of every stored column set's key. Raise it when a change here alters any bit of a column.
    /// </summary>
    public const int FormulaVersion = 1;

    /// <summary>v^(halfYears/2), by operations that round alike on every platform, which Math.Pow does not.</summary>
    public static double Discount(double interest, int halfYears)
    {
        var v = 1 / (1 + interest);
        var discount = halfYears % 2 == 0 ? 1 : Math.Sqrt(v);
        for (var year = 0; year < halfYears / 2; year++)
        {
            discount *= v;
        }

        return discount;
    }

    /// <summary>Each element added to all that follow it.</summary>
    public static double[] TailSums(double[] column)
    {
        var sums = new double[column.Length];
        var sum = 0.0;
        for (var i = column.Length - 1; i >= 0; i--)
        {
            sums[i] = sum += column[i];
        }

        return sums;
    }
}
