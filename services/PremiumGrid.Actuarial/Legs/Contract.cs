using System.Runtime.InteropServices;
using PremiumGrid.Actuarial.Policies;

namespace PremiumGrid.Actuarial.Legs;

/// <summary>A stage of the scale with its years settled. The premium is yearly and as billed.</summary>
internal readonly record struct ScaleStage(PolicyYears Years, Linear Premium);

/// <summary>A checked policy, written as legs whose amounts are linear in one unknown.</summary>
internal sealed class Contract
{
    private readonly List<Leg> _legs;
    private readonly BenefitLegs[] _benefits;

    private Contract(Policy policy, int lifeCount, ScaleStage[] stages, Linear sumUnit)
    {
        Policy = policy;
        LifeCount = lifeCount;
        Stages = stages;
        SumUnit = sumUnit;
        _legs = new(stages.Length + 2);
        _benefits = new BenefitLegs[policy.Benefits.Count];
        for (var i = 0; i < _benefits.Length; i++)
        {
            _benefits[i] = new BenefitLegs(policy.Benefits[i], policy.MinAlive, lifeCount);
            _benefits[i].AddBenefit(_legs, sumUnit, i);
            CoverEnd = Math.Max(CoverEnd, policy.Benefits[i].Cover.To);
        }

        PremiumStatus = ChoosePremiumStatus();
        PremiumLegs.Add(_legs, this);
        ExpenseLegs.Add(_legs, this);
    }

    public Policy Policy { get; }

    public int LifeCount { get; }

    public ReadOnlySpan<Leg> Legs => CollectionsMarshal.AsSpan(_legs);

    public ReadOnlySpan<BenefitLegs> Benefits => _benefits;

    public ScaleStage[] Stages { get; }

    public Status PremiumStatus { get; }

    /// <summary>
    /// What the benefits' stated amounts are multiplied by: 1, or the unknown when the sum is asked for.
    /// </summary>
    public Linear SumUnit { get; }

    /// <summary>The first benefit's sum.</summary>
    public Linear Sum => SumUnit * Policy.Benefits[0].FirstAmount;

    /// <summary>The anniversary on which the last benefit ends.</summary>
    public int CoverEnd { get; }

    public int PayYears => Stages[^1].Years.To;

    public int Everyone => (1 << LifeCount) - 1;

    /// <summary>The days of a policy year, a whole number of months apart, on which anything can fall due.</summary>
    public int DueDatesInYear => _legs.Aggregate(1, (dates, leg) => PolicyDates.DueDatesWith(dates, leg.Frequency));

    /// <summary>Whether it is one level benefit for one level premium.</summary>
    public bool IsLevel => Stages.Length == 1 && Policy.Benefits is [{ Change: null }];

    /// <summary>No stage's premium may be below the policy fee, as billed.</summary>
    public double LeastPremium => Policy.Premium.PolicyFee * (1 + (Policy.Premium.ModalLoading ?? 0));

    /// <summary>The memory that its varying amounts take.</summary>
    public long ShapeBytes => _legs.Sum(leg => (leg.Shape?.Length ?? 0) * 8L);

    public bool SolvesSum => SumUnit.Multiple != 0;

    /// <summary>What is solved for, such as "first premium" or "sum".</summary>
    public string UnknownName => (SolvesSum, Policy.Benefits) switch
    {
        (false, _) => Policy.Premium.Scale.UnknownName,
        (_, [{ Sum: null, Change: not ListedAmounts }]) => "sum",
        _ => "multiple of the amounts given",
    };

    /// <summary>Checks a policy and writes its legs. No life outlives <paramref name="horizon"/> years.</summary>
    /// <exception cref="RefusalException">The policy is incomplete or contradicts itself.</exception>
    public static Contract Compile(Policy policy, int lifeCount, int horizon)
    {
        var stages = PolicyRules.Check(policy, lifeCount, horizon);
        return new Contract(policy, lifeCount, stages, policy.Premium.GivenPremium is null ? new(1, 0) : new(0, 1));
    }

    /// <summary>The contract as issued: nothing is unknown. It may be valued with other premiums or expenses.</summary>
    public Contract Issued(double unknown, IReadOnlyList<double>? premiums = null, Expenses? expenses = null) =>
        Restated(premiums, expenses, amount => new(amount.At(unknown), 0));

    /// <summary>The same contract, still with its unknown, as it is valued with other premiums or expenses.</summary>
    public Contract With(IReadOnlyList<double>? premiums, Expenses? expenses) =>
        Restated(premiums, expenses, amount => amount);

    /// <summary>All its amounts of money: each leg's, each stage's premium, the sum and the least premium.</summary>
    public Linear[] Amounts()
    {
        var amounts = new Linear[_legs.Count + Stages.Length + 2];
        for (var i = 0; i < _legs.Count; i++)
        {
            amounts[i] = Legs[i].Amount;
        }

        for (var k = 0; k < Stages.Length; k++)
        {
            amounts[_legs.Count + k] = Stages[k].Premium;
        }

        amounts[^2] = Sum;
        amounts[^1] = new(LeastPremium, 0);
        return amounts;
    }

    /// <summary>The stages' premiums, among figures laid out as <see cref="Amounts"/> does.</summary>
    public ReadOnlySpan<Linear> StagesIn(ReadOnlySpan<Linear> amounts) => amounts.Slice(_legs.Count, Stages.Length);

    public Linear SumIn(ReadOnlySpan<Linear> amounts) => amounts[_legs.Count + Stages.Length];

    public double LeastPremiumIn(ReadOnlySpan<Linear> amounts) => amounts[_legs.Count + Stages.Length + 1].Fixed;

    /// <summary>Whether the two have the same legs, but for their amounts.</summary>
    public bool HasLegsOf(Contract other)
    {
        var isAlike = Legs.Length == other.Legs.Length;
        for (var i = 0; isAlike && i < Legs.Length; i++)
        {
            var theirs = other.Legs[i];
            isAlike = Legs[i] with { Amount = theirs.Amount, Shape = theirs.Shape } == theirs
                && Legs[i].Shape.AsSpan().SequenceEqual(theirs.Shape);
        }

        return isAlike;
    }

    /// <summary>
    /// Whether, in the year that starts at an anniversary, some benefit can pay for these living lives.
    /// </summary>
    public bool IsInForce(int alive, int year)
    {
        for (var i = 0; i < _benefits.Length; i++)
        {
            if (year < Policy.Benefits[i].Cover.To && _benefits[i].InForce.Holds(alive))
            {
                return true;
            }
        }

        return false;
    }

    private Contract Restated(IReadOnlyList<double>? premiums, Expenses? expenses, Func<Linear, Linear> settle)
    {
        var stages = Stages.Select(
            (stage, k) => stage with { Premium = premiums is null ? settle(stage.Premium) : new(premiums[k], 0) });
        var policy = expenses is null ? Policy : Policy with { Expenses = expenses };
        return new Contract(policy, LifeCount, [.. stages], settle(SumUnit));
    }

    private Status ChoosePremiumStatus()
    {
        if (Policy.Premium.StopAtFirstDeath)
        {
            return Status.AllOf(Everyone);
        }

        var shared = _benefits[0].PremiumStatus;
        foreach (var benefit in _benefits)
        {
            if (benefit.PremiumStatus != shared)
            {
                return Status.AtLeast(Policy.MinAlive ?? LifeCount, Everyone);
            }
        }

        return shared;
    }
}
