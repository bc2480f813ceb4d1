namespace PremiumGrid.Actuarial.Valuation;

/// <summary>
/// The 12-point Gauss–Legendre rule on 0 to 1. Within a year the integrands are a polynomial of degree at most nine
/// times v^s, which it integrates to the last digit, with no 0/0 at no interest.
/// </summary>
internal static class Quadrature
{
    public const int Points = 12;

    static Quadrature()
    {
        for (var k = 0; k < Points; k++)
        {
            var x = Math.Cos(Math.PI * (k + 0.75) / (Points + 0.5));
            var slope = 0.0;
            for (var iteration = 0; iteration < 8; iteration++)
            {
                var (lower, legendre) = (1.0, x);
                for (var n = 2; n <= Points; n++)
                {
                    (lower, legendre) = (legendre, ((((2 * n) - 1) * x * legendre) - ((n - 1) * lower)) / n);
                }

                slope = Points * ((x * legendre) - lower) / ((x * x) - 1);
                x -= legendre / slope;
            }

            Nodes[k] = (1 - x) / 2;
            Weights[k] = 1 / ((1 - (x * x)) * slope * slope);
        }
    }

    public static double[] Nodes { get; } = new double[Points];

    public static double[] Weights { get; } = new double[Points];

    /// <summary>Weights on the values at the nodes that give the integral from 0 up to a point.</summary>
    public static double[] WeightsUpTo(double end)
    {
        var weights = new double[Points];
        for (var j = 0; j < Points; j++)
        {
            for (var k = 0; k < Points; k++)
            {
                var lagrange = 1.0;
                for (var other = 0; other < Points; other++)
                {
                    lagrange *= other == j ? 1 : ((end * Nodes[k]) - Nodes[other]) / (Nodes[j] - Nodes[other]);
                }

                weights[j] += end * Weights[k] * lagrange;
            }
        }

        return weights;
    }
}
