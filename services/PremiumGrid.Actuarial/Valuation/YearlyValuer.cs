using PremiumGrid.Actuarial.Legs;

namespace PremiumGrid.Actuarial.Valuation;

/// <summary>Values any leg, on any status and at any time, by adding up its years.</summary>
internal readonly struct YearlyValuer(Basis basis)
{
    private readonly PolicyYear _year = new(basis);

    /// <summary>A known state, as each life's chance of being alive.</summary>
    public static ByLife Chances(int alive)
    {
        var chances = default(ByLife);
        for (var i = 0; i < Limits.MaxLives; i++)
        {
            chances[i] = (alive >> i) & 1;
        }

        return chances;
    }

    /// <summary>
    /// The value of a leg's payments from a time on, for an amount of 1, when just these lives are then alive.
    /// Each year's part of it is added to <paramref name="byYear"/>, if given.
    /// </summary>
    public double Value(in Leg leg, double time, int alive, Span<double> byYear = default)
    {
        var chances = Chances(alive);
        var (total, discount) = (0.0, 1.0);
        var first = (int)time;
        var yearlyInAdvance = leg is { Kind: LegKind.AnnuityDue, Frequency: 1 };

        // Once a guarantee has begun, it runs whoever is alive.
        var running = leg.IsCertain && time > leg.Years.From;
        var holds = 1.0;
        for (var year = first; year < leg.Years.To; year++)
        {
            holds = running ? holds : leg.Status.Chance(chances);
            if (holds == 0)
            {
                break;
            }

            var start = year == first ? time - first : 0;
            _year.MoveTo(year, start);
            if (year >= leg.Years.From)
            {
                running = leg.IsCertain;
                var unit = yearlyInAdvance && start == 0 ? holds : _year.Value(leg, chances) * (running ? holds : 1);
                var value = discount * leg.ShapeIn(year) * unit;
                total += value;
                if (!byYear.IsEmpty)
                {
                    byYear[year] += value;
                }
            }

            discount *= _year.Discount;
            var rates = _year.Rates;
            for (var i = 0; i < rates.Length; i++)
            {
                chances[i] *= 1 - rates[i];
            }
        }

        return total;
    }
}
