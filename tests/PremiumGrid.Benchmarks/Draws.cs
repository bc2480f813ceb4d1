namespace PremiumGrid.Benchmarks;

/// <summary>Random whole numbers that baselines.py draws too, so that both sides price the same policies.</summary>
internal static class Draws
{
    public const int Policies = 1_000_000;

    /// <summary>One for each policy, from the least up to but not including the other.</summary>
    public static int[] Wholes(int seed, int least, int below) =>
    [
        .. Enumerable.Range(seed * Policies, Policies)
            .Select(i => least + (int)(Scrambled((ulong)i) % (ulong)(below - least))),
    ];

    public static double[] Sums(int seed, int belowThousands) =>
        Array.ConvertAll(Wholes(seed, 10, belowThousands), thousands => 1000.0 * thousands);

    private static ulong Scrambled(ulong number)
    {
        number *= 0x9E3779B97F4A7C15;
        return ((number ^ (number >> 31)) * 0xBF58476D1CE4E5B9) >> 32;
    }
}
