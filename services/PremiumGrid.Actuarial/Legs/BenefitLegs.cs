using System.Numerics;
using PremiumGrid.Actuarial.Policies;

namespace PremiumGrid.Actuarial.Legs;

/// <summary>Writes one benefit as legs. A new plan is added here.</summary>
internal readonly struct BenefitLegs
{
    private readonly Benefit _benefit;
    private readonly Status _anyAlive;
    private readonly int _first;

    /// <summary>For a contingent plan, the status of the other lives.</summary>
    private readonly Status _status;

    public BenefitLegs(Benefit benefit, int? policyMinAlive, int lifeCount)
    {
        var everyone = (1 << lifeCount) - 1;
        var listed = benefit.LifeIndexes.Count > 0;
        var lives = listed ? benefit.LifeIndexes.Sum(index => 1 << index) : everyone;
        var count = BitOperations.PopCount((uint)lives);
        _benefit = benefit;
        _anyAlive = Status.AtLeast(1, everyone);
        _first = listed ? benefit.LifeIndexes[0] : 0;
        _status = benefit.IsContingent
            ? Status.AtLeast(benefit.AgainstMinAlive ?? (count - 1), lives & ~(1 << _first))
            : Status.AtLeast(benefit.MinAlive ?? (listed ? count : policyMinAlive ?? count), lives);
    }

    /// <summary>The status during which this benefit is paid for.</summary>
    public Status PremiumStatus => _benefit.Plan switch
    {
        Plan.Survivorship or Plan.ReversionaryAnnuity => FirstWithOthers,
        Plan.SurvivorshipSecond => First,
        _ => _status,
    };

    /// <summary>The status during which it can still pay for a living life.</summary>
    public Status InForce => _benefit switch
    {
        { SurvivorShare: > 0 } => _anyAlive,
        { Plan: Plan.ReversionaryAnnuity } => _status,
        _ => PremiumStatus,
    };

    /// <summary>The years in which a death brings back the premiums.</summary>
    public PolicyYears RefundYears => new(0, _benefit.IsAnnuity ? _benefit.DeferYears : _benefit.Cover.To);

    private Status First => Status.AllOf(1 << _first);

    private Status FirstWithOthers => _status.And(1 << _first);

    /// <summary>Adds the benefit, with its amounts in multiples of <paramref name="unit"/>.</summary>
    public void AddBenefit(List<Leg> legs, Linear unit, int index)
    {
        var (scale, shape) = Amounts();
        var leg = new Leg(LegKind.Assurance, _status, _benefit.Cover)
        {
            Amount = unit * scale,
            Shape = shape,
            Benefit = (byte)index,
        };
        if (_benefit.IsAnnuity)
        {
            AddAnnuity(legs, leg with { Frequency = _benefit.AnnuityFrequency, Item = Item.Annuity });
            return;
        }

        if (_benefit.Plan != Plan.PureEndowment)
        {
            AddOnDeath(legs, leg with { Item = Item.DeathBenefit });
        }

        if (_benefit.Plan is Plan.PureEndowment or Plan.Endowment)
        {
            var maturity = _benefit.MaturitySum ?? (scale * leg.ShapeIn(_benefit.Cover.To - 1));
            legs.Add(AtMaturity with { Amount = unit * maturity, Item = Item.MaturityBenefit, Benefit = leg.Benefit });
        }
    }

    /// <summary>Adds an expense paid with each claim. <paramref name="expense"/> is shaped from issue.</summary>
    public void AddClaimExpense(List<Leg> legs, Leg expense)
    {
        if (!_benefit.IsAnnuity && _benefit.Plan != Plan.PureEndowment)
        {
            var shape = expense.Shape?[Math.Min(_benefit.DeferYears, expense.Shape.Length - 1)..];
            AddOnDeath(legs, expense with { Kind = LegKind.Assurance, Years = _benefit.Cover, Shape = shape });
        }

        if (_benefit.Plan is Plan.PureEndowment or Plan.Endowment)
        {
            var amount = expense.Amount * expense.ShapeIn(_benefit.Cover.To - 1);
            legs.Add(AtMaturity with { Amount = amount, Item = expense.Item });
        }
    }

    /// <summary>Adds a payment on the death that this benefit insures.</summary>
    public void AddOnDeath(List<Leg> legs, Leg payment)
    {
        var leg = payment with { Timing = _benefit.DeathTiming };
        switch (_benefit.Plan)
        {
            case Plan.Survivorship:
                legs.Add(leg with { Status = FirstWithOthers, Cause = _first });
                break;
            case Plan.SurvivorshipSecond:
                legs.Add(leg with { Status = First });
                legs.Add(leg.Deducted(FirstWithOthers) with { Cause = _first });
                break;
            default:
                legs.Add(leg with { Status = _status });
                break;
        }
    }

    private Leg AtMaturity => new(LegKind.Endowment, _status, new(_benefit.Cover.To - 1, _benefit.Cover.To));

    private void AddAnnuity(List<Leg> legs, Leg leg)
    {
        if (_benefit.Plan == Plan.ReversionaryAnnuity)
        {
            var due = leg with { Kind = LegKind.AnnuityDue };
            legs.Add(due);
            legs.Add(due.Deducted(FirstWithOthers));
            return;
        }

        var share = _benefit.SurvivorShare;
        if (share < 1)
        {
            AddGuaranteed(legs, leg with { Amount = leg.Amount * (1 - share) });
        }

        if (share > 0)
        {
            AddGuaranteed(
                legs,
                leg with { Status = _anyAlive, Amount = leg.Amount * share, Item = Item.SurvivorsAnnuity });
        }
    }

    private void AddGuaranteed(List<Leg> legs, Leg leg)
    {
        var (inAdvance, certain) = (_benefit.Plan == Plan.AnnuityDue, _benefit.GuaranteeYears);
        var end = leg.Years.From + certain;
        if (certain > 0)
        {
            var kind = inAdvance ? LegKind.CertainDue : LegKind.CertainImmediate;
            legs.Add(leg with { Kind = kind, Years = leg.Years with { To = end } });
        }

        if (end < leg.Years.To)
        {
            var kind = inAdvance ? LegKind.AnnuityDue : LegKind.AnnuityImmediate;
            legs.Add(leg with { Kind = kind, Years = leg.Years with { From = end }, Shape = leg.Shape?[certain..] });
        }
    }

    /// <summary>The yearly amounts, as a scale and a shape.</summary>
    private (double Scale, double[]? Shape) Amounts()
    {
        if (_benefit.Change is not { } change)
        {
            return (_benefit.FirstAmount, null);
        }

        var term = _benefit.TermYears ?? Limits.Lifetime;
        var scale = _benefit.FirstAmount > 0 ? _benefit.FirstAmount : 1;
        var shape = new double[Math.Min(term, Limits.Lifetime)];
        for (var year = 0; year < shape.Length; year++)
        {
            shape[year] = change.Amount(scale, year, term) / scale;
        }

        return (scale, shape);
    }
}
