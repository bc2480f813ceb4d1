using PremiumGrid.Actuarial.Mortality;

namespace PremiumGrid.Actuarial.Columns;

/// <summary>
/// Two lives' columns by the first life's age, discounted by v^((x+y)/2). "First" and "second" are the survivorship
/// columns C¹ and M¹ in each order; "both" is for two deaths in one year.
/// </summary>
internal sealed record JointLifeColumns(
    int FirstAge,
    double[] D,
    double[] N,
    double[] C,
    double[] M,
    double[] CFirst,
    double[] MFirst,
    double[] CSecond,
    double[] MSecond,
    double[] CBoth,
    double[] MBoth)
{
    /// <summary>Builds the columns for a second life <paramref name="ageGap"/> years older than the first.</summary>
    /// <exception cref="RefusalException">No pair of ages has that gap.</exception>
    public static JointLifeColumns Build(LifeRates first, LifeRates second, int ageGap, double interest)
    {
        var (leastGap, mostGap) = (second.FirstAge - first.LastAge, second.LastAge - first.FirstAge);
        if (ageGap < leastGap || ageGap > mostGap)
        {
            throw new RefusalException(
                "age_gap_years", $"no ages of these tables are {ageGap} years apart; give {leastGap} to {mostGap}");
        }

        var firstAge = Math.Max(first.FirstAge, second.FirstAge - ageGap);
        var count = Math.Min(first.LastAge, second.LastAge - ageGap) - firstAge + 1;
        var (livingX, livingY) = (first.Survivors(), second.Survivors());
        var (d, c, both) = (new double[count], new double[count], new double[count]);
        var (xFirst, yFirst) = (new double[count], new double[count]);
        var v = 1 / (1 + interest);
        var discount = Commutation.Discount(interest, (2 * firstAge) + ageGap);
        for (var i = 0; i < count; i++)
        {
            var (x, y) = (firstAge + i - first.FirstAge, firstAge + i + ageGap - second.FirstAge);
            var (qx, qy) = (first.Rates[x], second.Rates[y]);
            d[i] = discount * (livingX[x] * livingY[y]);
            xFirst[i] = v * d[i] * (qx * (1 - (qy / 2)));
            yFirst[i] = v * d[i] * (qy * (1 - (qx / 2)));
            both[i] = v * d[i] * (qx * qy);
            c[i] = xFirst[i] + yFirst[i];
            discount *= v;
        }

        return new(
            firstAge,
            d,
            Commutation.TailSums(d),
            c,
            Commutation.TailSums(c),
            xFirst,
            Commutation.TailSums(xFirst),
            yFirst,
            Commutation.TailSums(yFirst),
            both,
            Commutation.TailSums(both));
    }
}
