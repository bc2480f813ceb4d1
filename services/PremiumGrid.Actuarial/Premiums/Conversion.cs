namespace PremiumGrid.Actuarial.Premiums;

/// <summary>
/// A, ä and P of a whole-life or endowment assurance of 1, from A = 1 − d·ä and P = A/ä, with no table.
/// </summary>
public sealed class Conversion
{
    private readonly double _discountRate;

    private Conversion(double discountRate, double singlePremium, double annuityDue, double annualPremium)
    {
        (_discountRate, SinglePremium, AnnuityDue, AnnualPremium) = (
            discountRate,
            singlePremium,
            annuityDue,
            annualPremium);
    }

    /// <summary>A.</summary>
    public double SinglePremium { get; }

    /// <summary>ä.</summary>
    public double AnnuityDue { get; }

    /// <summary>P.</summary>
    public double AnnualPremium { get; }

    /// <summary>From A, which determines nothing at 0%.</summary>
    /// <param name="interest">The effective yearly rate.</param>
    /// <param name="singlePremium">A.</param>
    /// <exception cref="RefusalException">No assurance has this value.</exception>
    public static Conversion FromSinglePremium(double interest, double singlePremium)
    {
        const string Field = "single_premium";
        var (d, v) = (DiscountRate(interest), 1 / (1 + interest));
        if (d == 0)
        {
            throw new RefusalException(
                Field,
                $"at 0% A is always 1 and determines nothing; "
                + $"give {Say.Sibling("annuity_due")} or {Say.Sibling("annual_premium")} instead");
        }

        Require(
            d > 0 ? singlePremium > 0 && singlePremium <= v : singlePremium >= v,
            Field,
            singlePremium,
            Allowed(d, v));
        var annuity = (1 - singlePremium) / d;
        return new(d, singlePremium, annuity, singlePremium / annuity);

        static FormattableString Allowed(double d, double v) =>
            d > 0 ? (FormattableString)$"above 0 and at most {v:G6}" : $"at least {v:G6}";
    }

    /// <summary>From ä.</summary>
    /// <param name="interest">The effective yearly rate.</param>
    /// <param name="annuityDue">ä.</param>
    /// <exception cref="RefusalException">No annuity has this value.</exception>
    public static Conversion FromAnnuityDue(double interest, double annuityDue)
    {
        var d = DiscountRate(interest);
        var single = 1 - (d * annuityDue);
        var ceiling = d > 0 ? FormattableString.Invariant($" and below 1/d, {1 / d:G6}") : "";
        Require(annuityDue >= 1 && single > 0, "annuity_due", annuityDue, $"of at least 1{ceiling}");
        return new(d, single, annuityDue, single / annuityDue);
    }

    /// <summary>From P.</summary>
    /// <param name="interest">The effective yearly rate.</param>
    /// <param name="annualPremium">P.</param>
    /// <exception cref="RefusalException">No assurance has this premium.</exception>
    public static Conversion FromAnnualPremium(double interest, double annualPremium)
    {
        var (d, v) = (DiscountRate(interest), 1 / (1 + interest));
        var least = Math.Max(0, -d);
        var allowed = annualPremium > least && annualPremium <= v && double.IsFinite(1 / (annualPremium + d));
        Require(allowed, "annual_premium", annualPremium, $"above {least:G6} and at most {v:G6}");
        return new(d, annualPremium / (annualPremium + d), 1 / (annualPremium + d), annualPremium);
    }

    /// <summary>Laundy's true instalment of a whole-life premium: (P/m) / (1 − (m−1)/(2m)·(P + d)).</summary>
    /// <param name="frequency">Instalments a year, m.</param>
    /// <exception cref="RefusalException">The frequency is out of range.</exception>
    public double Instalment(int frequency)
    {
        var problems = new Problems();
        problems.Whole("frequency", frequency, 1, Limits.MaxFrequency);
        problems.ThrowIfAny();
        return AnnualPremium
            / frequency
            / (1 - ((frequency - 1.0) / (2 * frequency) * (AnnualPremium + _discountRate)));
    }

    private static double DiscountRate(double interest)
    {
        var problems = new Problems();
        problems.Rate("interest_rate", interest);
        problems.ThrowIfAny();
        return interest / (1 + interest);
    }

    private static void Require(bool allowed, string field, double value, FormattableString range)
    {
        if (!allowed || !(value <= Limits.MaxAmount))
        {
            var wanted = FormattableString.Invariant(range);
            throw new RefusalException(
                field,
                $"{value} is not possible at this interest; for a sum of 1, give a value {wanted}");
        }
    }
}
