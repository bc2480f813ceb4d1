using PremiumGrid.Actuarial.Legs;
using PremiumGrid.Actuarial.Reserves;
using PremiumGrid.Actuarial.Valuation;

namespace PremiumGrid.Actuarial.Risk;

/// <summary>
/// Follows the policies issued through the years on an experience basis, by who is alive, with lapses.
/// </summary>
internal sealed class Projection
{
    private readonly Leg[] _legs;
    private readonly Leg[] _guarantees;
    private readonly ReserveTable _reserves;
    private readonly double[] _states;

    /// <summary>For each guarantee, the chance that it has begun.</summary>
    private readonly double[] _begun;

    public Projection(Contract actual, Contract valued, Basis experience, Basis valuation, ProfitTestOptions options)
    {
        var legs = Liability.Gross(actual);
        var held = Liability.Under(options.Valuation, valued, valuation).Where(leg => leg.Role != Role.InitialExpense);
        var years = Math.Max(States.Years(actual, experience), States.Years(valued, valuation));
        _legs = [.. legs.Where(leg => leg.Role != Role.InitialExpense && !leg.IsCertain)];
        _guarantees = [.. legs.Where(leg => leg.IsCertain)];
        _begun = new double[_guarantees.Length];
        _reserves = new ReserveTable([.. held], valuation, years);
        _states = new double[actual.Everyone + 1];
        _states[^1] = 1;

        var earned = new PolicyYear(experience);
        var atRiskRate = new PolicyYear(experience.With(Interest.InterestCurve.Flat(options.RiskDiscountRate)));
        var reserve = Reserve(0);
        Signature = [-legs.Where(leg => leg.Role == Role.InitialExpense).Sum(leg => leg.Amount.Fixed) - reserve];
        for (var year = 0; year < States.Years(actual, experience); year++)
        {
            earned.MoveTo(year);
            atRiskRate.MoveTo(year);
            var premiums = -Expected(_legs.Where(leg => leg.Role == Role.Premium), atRiskRate, year);
            PremiumValue += premiums * Math.Pow(atRiskRate.Discount, year);
            var fund = (reserve - Expected(_legs, earned, year) - Guaranteed(earned, year)) / earned.Discount;
            States.Advance(_states, earned.Rates);
            fund -= Surrenders(actual, year + 1, options);
            reserve = Reserve(year + 1);
            Signature.Add(fund - reserve);
        }
    }

    public List<double> Signature { get; }

    /// <summary>At the risk discount rate.</summary>
    public double PremiumValue { get; }

    /// <summary>The chance that a policy lapses while it is in force.</summary>
    public double Lapsed { get; private set; }

    /// <summary>All that is expected to be paid on lapses, not discounted.</summary>
    public double PaidOnLapses { get; private set; }

    private double Reserve(int year) =>
        _states.Select((chance, alive) => chance * _reserves[year, alive]).Sum()
        + _guarantees.Select((leg, i) => _begun[i] * _reserves.Running(leg, year)).Sum();

    private double Expected(IEnumerable<Leg> legs, PolicyYear policyYear, int year)
    {
        var sum = 0.0;
        foreach (var leg in legs.Where(leg => leg.Years.Contains(year)))
        {
            for (var alive = 0; alive < _states.Length; alive++)
            {
                if (_states[alive] > 0 && leg.Status.Holds(alive))
                {
                    var chances = YearlyValuer.Chances(alive);
                    sum += _states[alive] * leg.Amount.Fixed * leg.ShapeIn(year) * policyYear.Value(leg, chances);
                }
            }
        }

        return sum;
    }

    private double Guaranteed(PolicyYear policyYear, int year)
    {
        var sum = 0.0;
        foreach (var (i, leg) in _guarantees.Index().Where(guarantee => guarantee.Item.Years.Contains(year)))
        {
            _begun[i] = year == leg.Years.From ? _states.Where((_, alive) => leg.Status.Holds(alive)).Sum() : _begun[i];
            sum += _begun[i] * leg.Amount.Fixed * leg.ShapeIn(year) * policyYear.Value(leg, []);
        }

        return sum;
    }

    private double Surrenders(Contract actual, int year, ProfitTestOptions options)
    {
        var rate = options.LapseRates.Count == 0 ? 0 : options.LapseRates[Math.Min(year, options.LapseRates.Count) - 1];
        var paid = 0.0;
        for (var alive = 0; rate > 0 && alive < _states.Length; alive++)
        {
            if (!AnnuityIsInPayment(year, alive))
            {
                paid += _states[alive] * rate * options.Valuation.SurrenderValue(_reserves[year, alive], year);
                Lapsed += actual.IsInForce(alive, year) ? _states[alive] * rate : 0;
                _states[alive] *= 1 - rate;
            }
        }

        PaidOnLapses += paid;
        return paid;
    }

    private bool AnnuityIsInPayment(int year, int alive) => _legs.Concat(_guarantees)
        .Where(leg => leg is { Role: Role.Benefit, PaysOnDeath: false, Kind: not LegKind.Endowment })
        .Where(leg => leg.Years.Contains(year) && leg.Status.Holds(alive))
        .Sum(leg => leg.Amount.Fixed) > 0;
}
