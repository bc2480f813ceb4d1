using System.Numerics;

namespace PremiumGrid.Tests.Summation;

/// <summary>What the API's comments say that a policy means.</summary>
internal static class Wording
{
    public const int ForLife = 1000;

    public static bool IsAnnuity(this Benefit benefit) =>
        benefit.Plan is Plan.AnnuityDue or Plan.AnnuityImmediate or Plan.ReversionaryAnnuity;

    public static bool IsContingent(this Benefit benefit) =>
        benefit.Plan is Plan.Survivorship or Plan.SurvivorshipSecond or Plan.ReversionaryAnnuity;

    public static int End(this Benefit benefit) =>
        benefit.HasTermYears ? benefit.DeferYears + benefit.TermYears : ForLife;

    public static int PayYears(this Policy policy) => policy.Premium.HasPayYears
        ? policy.Premium.PayYears
        : policy.Benefits.Max(benefit => benefit.DeferYears > 0 ? benefit.DeferYears : benefit.End());

    public static int Everyone(this Policy policy) => (1 << policy.Lives.Count) - 1;

    /// <summary>The amount in a year of cover, counted from 0.</summary>
    public static double Amount(this Benefit benefit, int year) => benefit.ChangeCase switch
    {
        Benefit.ChangeOneofCase.SumStep => benefit.Sum + year * benefit.SumStep,
        Benefit.ChangeOneofCase.SumGrowthRate => benefit.Sum * Math.Pow(1 + benefit.SumGrowthRate, year),
        Benefit.ChangeOneofCase.Amounts => benefit.Amounts.Values[Math.Min(year, benefit.Amounts.Values.Count - 1)],
        Benefit.ChangeOneofCase.MortgageRate =>
            benefit.Sum * Certain(benefit.TermYears - year, benefit.MortgageRate)
            / Certain(benefit.TermYears, benefit.MortgageRate),
        _ => benefit.Sum,
    };

    public static Func<int, bool> Status(this Policy policy, Benefit benefit)
    {
        var lives = policy.LivesOf(benefit);
        var least = benefit.LifeIndexes.Count == 0 && policy.HasMinAlive ? policy.MinAlive : lives.Length;
        return AtLeast(benefit.HasMinAlive ? benefit.MinAlive : least, lives);
    }

    public static int First(this Policy policy, Benefit benefit) => 1 << policy.LivesOf(benefit)[0];

    public static Func<int, bool> Others(this Policy policy, Benefit benefit)
    {
        var others = policy.LivesOf(benefit)[1..];
        return AtLeast(benefit.HasAgainstMinAlive ? benefit.AgainstMinAlive : others.Length, others);
    }

    /// <summary>Whether the benefit can still be paid for a living life.</summary>
    public static Func<int, bool> InForce(this Policy policy, Benefit benefit)
    {
        var (first, others) = (policy.First(benefit), policy.Others(benefit));
        return benefit.Plan switch
        {
            Plan.Survivorship => alive => (alive & first) != 0 && others(alive),
            Plan.SurvivorshipSecond => alive => (alive & first) != 0,
            Plan.ReversionaryAnnuity => others,
            _ => benefit.SurvivorShare > 0 ? alive => alive != 0 : policy.Status(benefit),
        };
    }

    public static Func<int, bool> Paying(this Policy policy)
    {
        var benefit = policy.Benefits[0];
        if (policy.Premium.StopAtFirstDeath)
        {
            return alive => alive == policy.Everyone();
        }

        if (!benefit.IsContingent())
        {
            return policy.Status(policy.Benefits.Count == 1 ? benefit : new Benefit());
        }

        var (first, inForce) = (policy.First(benefit), policy.InForce(benefit));
        return alive => (alive & first) != 0 && inForce(alive);
    }

    /// <summary>Each stage's first year, from 0, and its yearly premium for a value of the unknown.</summary>
    public static (int From, double Premium)[] Stages(this Premium premium, double unknown)
    {
        return premium switch
        {
            { GivenStep: { } p } => Equal(p.StageYears, p.Steps, k => unknown + k * p.StepAmount),
            { GivenFirstAndStep: { } p } =>
                Equal(p.StageYears, p.Steps, k => k == p.Steps ? unknown : p.FirstPremium + k * p.StepAmount),
            { GivenFirst: { } p } => Equal(p.StageYears, p.Steps, k => p.FirstPremium + k * unknown),
            { GivenAllButLast: { } p } =>
                Equal(p.StageYears, p.Premiums.Count, k => k == p.Premiums.Count ? unknown : p.Premiums[k]),
            { GivenStepRatio: { } p } => Equal(p.StageYears, p.Steps, k => unknown * (1 + k * p.StepRatio)),
            { Custom.Stages: { } stages } =>
            [
                .. stages.Select((stage, k) =>
                    (stages.Take(k).Sum(earlier => earlier.Years), stage.FixedAmount + stage.Multiple * unknown)),
            ],
            _ => [(0, unknown)],
        };

        static (int, double)[] Equal(int years, int steps, Func<int, double> amount) =>
            [.. Enumerable.Range(0, steps + 1).Select(k => (k * years, amount(k)))];
    }

    /// <summary>The value at issue of 1 at a time, with the force of interest constant in each year.</summary>
    public static Func<double, double> Discount(this Basis basis, double shift = 0)
    {
        var whole = new double[200];
        whole[0] = 1;
        for (var year = 0; year + 1 < whole.Length; year++)
        {
            var forward = basis switch
            {
                { SpotRates.Rates: { } spot } =>
                    Math.Pow(1 + At(spot, year), year + 1) / Math.Pow(1 + At(spot, Math.Max(0, year - 1)), year) - 1,
                { ForwardRates.Rates: { } rates } => At(rates, year),
                _ => basis.InterestRate,
            };
            whole[year + 1] = whole[year] / (1 + forward + shift);
        }

        return time => whole[(int)time] * Math.Pow(whole[(int)time + 1] / whole[(int)time], time - (int)time);
    }

    /// <summary>A list's value for a year, with the last continuing; 0 for an empty list.</summary>
    public static double At(IList<double> values, int year) =>
        values.Count == 0 ? 0 : values[Math.Min(year, values.Count - 1)];

    private static int[] LivesOf(this Policy policy, Benefit benefit) =>
        benefit.LifeIndexes.Count > 0 ? [.. benefit.LifeIndexes] : [.. Enumerable.Range(0, policy.Lives.Count)];

    private static Func<int, bool> AtLeast(int least, int[] lives)
    {
        var mask = lives.Sum(life => 1 << life);
        return alive => BitOperations.PopCount((uint)(alive & mask)) >= least;
    }

    private static double Certain(int years, double rate) =>
        Enumerable.Range(1, years).Sum(year => Math.Pow(1 + rate, -year));
}
