using PremiumGrid.Actuarial.Legs;
using PremiumGrid.Actuarial.Policies;
using PremiumGrid.Actuarial.Valuation;

namespace PremiumGrid.Actuarial.Reserves;

/// <summary>
/// The legs that a method of valuation counts, with known amounts: outgo positive and income negative.
/// </summary>
internal static class Liability
{
    public static Leg[] Gross(Contract issued) =>
        [.. issued.Legs.ToArray().Select(leg => leg.Role == Role.Premium ? Times(leg, -1) : leg)];

    public static Leg[] Under(ValuationOptions options, Contract issued, Basis basis)
    {
        if (options.Method == ValuationMethod.Gross)
        {
            return Gross(issued);
        }

        var legs = issued.Legs.ToArray();
        var benefits = legs.Where(leg => leg.Role is Role.Benefit or Role.ReturnedPremiums).ToArray();
        var premiums = legs.Where(leg => leg.Role == Role.Premium).ToArray();
        var laterPremiums = Within(premiums, 1, PolicyYears.ForLife);
        var cost = Value(benefits, basis);
        if (options.Method == ValuationMethod.FullPreliminaryTerm && Value(laterPremiums, basis) > 0)
        {
            // The first year's net premium falls due on the first year's dates, even if the office premium is then 0.
            var firstYear = Within([premiums[0] with { Amount = new(1, 0) }], 0, 1);
            var firstCost = Value(Within(benefits, 0, 1), basis);
            return
            [
                .. benefits,
                .. Paying(firstCost, firstYear, basis),
                .. Paying(cost - firstCost, laterPremiums, basis),
            ];
        }

        return [.. benefits, .. Paying(cost + ((options.ZillmerRate ?? 0) * issued.Sum.Fixed), premiums, basis)];
    }

    /// <summary>The maturities that fall due on an anniversary, which its policy value still includes.</summary>
    public static double MaturingAt(Leg[] legs, double duration, int alive) => legs
        .Where(leg => leg.Kind == LegKind.Endowment && leg.Years.To == duration && leg.Status.Holds(alive))
        .Sum(leg => leg.Amount.Fixed);

    private static IEnumerable<Leg> Paying(double cost, Leg[] premiums, Basis basis)
    {
        var value = Value(premiums, basis);
        if (value == 0 && cost > 0)
        {
            throw new RefusalException(
                "valuation.stage_premiums",
                $"they are worth 0, so no net premium follows; use {Say.Choice(ValuationMethod.Gross)}");
        }

        return premiums.Select(leg => Times(leg, value == 0 ? 0 : -cost / value));
    }

    private static double Value(Leg[] legs, Basis basis) => legs.Sum(leg => leg.Amount.Fixed * basis.Value(leg));

    private static Leg[] Within(Leg[] legs, int from, int to) =>
        [.. legs.Select(leg => leg with { Years = leg.Years.Within(from, to) }).Where(leg => !leg.Years.IsEmpty)];

    private static Leg Times(Leg leg, double factor) => leg with { Amount = leg.Amount * factor };
}
