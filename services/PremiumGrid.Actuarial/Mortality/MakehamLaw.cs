namespace PremiumGrid.Actuarial.Mortality;

/// <summary>The force of mortality μ(x) = A + B·c^x. With A = 0 it is Gompertz's law.</summary>
/// <param name="A">The part that does not depend on age.</param>
/// <param name="B">The rest, at age 0.</param>
/// <param name="C">Its yearly growth; above 1.</param>
public readonly record struct MakehamLaw(double A, double B, double C)
{
    /// <summary>q(x) = 1 − exp(−A − B·c^x·(c − 1)/ln c).</summary>
    /// <param name="age">The age x.</param>
    public double Rate(int age) => 1 - Math.Exp(-A - (B * Math.Pow(C, age) * (C - 1) / Math.Log(C)));
}
