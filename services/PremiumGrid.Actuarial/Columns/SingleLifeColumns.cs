using PremiumGrid.Actuarial.Mortality;

namespace PremiumGrid.Actuarial.Columns;

/// <summary>One life's commutation columns, discounted from age 0, with N(x) = D(x) + D(x+1) + ….</summary>
internal sealed record SingleLifeColumns(
    int FirstAge,
    double[] Lx,
    double[] Dx,
    double[] Qx,
    double[] D,
    double[] N,
    double[] S,
    double[] C,
    double[] M,
    double[] R)
{
    public static SingleLifeColumns Build(LifeRates life, double interest)
    {
        var count = life.Rates.Length;
        var living = life.Survivors()[..count];
        var (deaths, d, c) = (new double[count], new double[count], new double[count]);
        var v = 1 / (1 + interest);
        var discount = Commutation.Discount(interest, 2 * life.FirstAge);
        for (var i = 0; i < count; i++)
        {
            deaths[i] = living[i] * life.Rates[i];
            d[i] = discount * living[i];
            discount *= v;
            c[i] = discount * deaths[i];
        }

        var (n, m) = (Commutation.TailSums(d), Commutation.TailSums(c));
        return new(
            life.FirstAge,
            living,
            deaths,
            life.Rates,
            d,
            n,
            Commutation.TailSums(n),
            c,
            m,
            Commutation.TailSums(m));
    }
}
