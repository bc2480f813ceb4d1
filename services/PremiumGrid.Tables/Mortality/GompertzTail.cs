using PremiumGrid.Actuarial;

namespace PremiumGrid.Tables.Mortality;

/// <summary>Extends an open table by a straight line fitted to ln(−ln p) over its last ages.</summary>
internal static class GompertzTail
{
    private const int FittedAges = 10;
    private const int LastAge = 129;
    private const double GreatestRate = 0.999;

    /// <summary>The rates after the last given, up to the age before the table closes.</summary>
    /// <exception cref="RefusalException">The last rates do not rise.</exception>
    public static double[] Extend(int firstAge, double[] rates)
    {
        var logs = rates.TakeLast(FittedAges).Select(rate => Math.Log(-Math.Log(1 - rate))).ToArray();
        var (middle, mean) = ((logs.Length - 1) / 2.0, logs.Average());
        var slope =
            logs.Select((log, i) => (i - middle) * (log - mean)).Sum()
            / logs.Select((_, i) => Math.Pow(i - middle, 2)).Sum();
        if (logs.Length < FittedAges || !(slope > 1e-6 && double.IsFinite(slope)))
        {
            throw new RefusalException(
                "end",
                $"a Gompertz curve needs the last {FittedAges} rates to be above 0 and rising; close it");
        }

        return
        [
            .. Enumerable.Range(FittedAges, Math.Max(0, LastAge + 1 - firstAge - rates.Length))
                .Select(i => 1 - Math.Exp(-Math.Exp(mean + (slope * (i - middle)))))
                .TakeWhile(rate => rate < GreatestRate),
        ];
    }
}
