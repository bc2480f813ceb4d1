using PremiumGrid.Actuarial.Legs;
using PremiumGrid.Actuarial.Valuation;

namespace PremiumGrid.Actuarial.Reserves;

/// <summary>
/// Steps arrays that hold a number for each set of living lives, indexed by its bit mask, through a year.
/// </summary>
internal static class States
{
    /// <summary>About a second's work: sets of lives times payment dates in a year.</summary>
    private const int GreatestWork = 150_000;

    /// <summary>The years in which anything can be paid.</summary>
    public static int Years(Contract contract, Basis basis) => Math.Min(Horizon(contract, basis), contract.CoverEnd);

    /// <summary>The years until every table has ended, and every guarantee that can begin has run out.</summary>
    public static int Horizon(Contract contract, Basis basis)
    {
        var years = basis.Horizon;
        foreach (var leg in contract.Legs)
        {
            years = leg.IsCertain && leg.Years.From < basis.Horizon ? Math.Max(years, leg.Years.To) : years;
        }

        return years;
    }

    /// <summary>Refuses a calculation over every set of lives that would hold a core for many seconds.</summary>
    public static void CheckWork(Contract contract, string field, int costOfDate = 1)
    {
        var dates = 0L;
        foreach (var leg in contract.Legs)
        {
            var share = (double)Math.Min(leg.Years.To - leg.Years.From, Limits.Lifetime) / Limits.Lifetime;
            dates += (long)Math.Ceiling(share * leg.Frequency * (leg.PaysOnDeath ? Quadrature.Points : 1));
        }

        if (dates * costOfDate << contract.LifeCount > GreatestWork)
        {
            var lives = contract.LifeCount;
            throw new RefusalException(
                field,
                $"following every set of {lives} lives through so many dates is too much work; lower a frequency");
        }
    }

    /// <summary>Turns the chances of the sets at the start of a year into those at its end.</summary>
    public static void Advance(Span<double> chances, ReadOnlySpan<double> rates)
    {
        for (var life = 0; life < rates.Length; life++)
        {
            for (var alive = 1 << life; alive < chances.Length; alive = (alive + 1) | (1 << life))
            {
                chances[alive ^ (1 << life)] += chances[alive] * rates[life];
                chances[alive] *= 1 - rates[life];
            }
        }
    }

    /// <summary>
    /// Turns values for the sets at the end of a year into their expectations from each set at its start.
    /// </summary>
    public static void Expect(Span<double> values, ReadOnlySpan<double> rates)
    {
        for (var life = 0; life < rates.Length; life++)
        {
            for (var alive = 1 << life; alive < values.Length; alive = (alive + 1) | (1 << life))
            {
                values[alive] = (values[alive] * (1 - rates[life])) + (values[alive ^ (1 << life)] * rates[life]);
            }
        }
    }
}
