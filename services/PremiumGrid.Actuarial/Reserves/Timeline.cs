using PremiumGrid.Actuarial.Legs;
using PremiumGrid.Actuarial.Valuation;

namespace PremiumGrid.Actuarial.Reserves;

/// <summary>The times at which a policy can be valued.</summary>
internal static class Timeline
{
    public static bool IsInCover(Contract contract, double duration) =>
        duration >= 0 && duration <= Math.Min(contract.CoverEnd, 2 * Limits.MaxYears);

    /// <summary>The first of these lives that would by then be older than its table allows; null if none would.</summary>
    public static int? FirstPastItsTable(Contract contract, Basis basis, double duration, int alive)
    {
        // At the very end of cover a life need only have lived through the last year.
        var year = duration == contract.CoverEnd ? duration - 1 : duration;
        for (var life = 0; life < basis.Lives.Length; life++)
        {
            if (((alive >> life) & 1) == 1 && year >= basis.Lives[life].YearsInTable)
            {
                return life;
            }
        }

        return null;
    }
}
