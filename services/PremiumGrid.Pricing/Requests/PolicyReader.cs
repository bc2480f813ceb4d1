using System.Globalization;
using PremiumGrid.Actuarial;
using PremiumGrid.Actuarial.Policies;
using PremiumGrid.Actuarial.Premiums;
using Wire = PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Pricing.Requests;

/// <summary>
/// Turns a request's contract terms into the engine's. It checks what is present; the engine checks the values.
/// </summary>
internal static class PolicyReader
{
    private static readonly MidpointRounding[] RoundingModes =
    [
        MidpointRounding.AwayFromZero,
        MidpointRounding.ToEven,
        MidpointRounding.ToPositiveInfinity,
        MidpointRounding.ToZero,
    ];

    public static Policy Read(Wire.Policy policy, Problems problems)
    {
        var benefits = new Benefit[policy.Benefits.Count];
        for (var i = 0; i < benefits.Length; i++)
        {
            benefits[i] = Read(policy.Benefits[i], problems.In("benefits", i));
        }

        return new Policy(benefits)
        {
            MinAlive = policy.HasMinAlive ? policy.MinAlive : null,
            Premium = policy.Premium is { } premium ? Read(premium, problems.In(null)) : PremiumTerms.LevelYearly,
            Expenses = Read(policy.Basis?.Expenses) ?? Expenses.None,
        };
    }

    public static Expenses? Read(Wire.Expenses? expenses) => expenses is null ? null : new()
    {
        InitialExpense = expenses.InitialExpense,
        RenewalExpense = expenses.RenewalExpense,
        ClaimExpense = expenses.ClaimExpense,
        InitialCommission = expenses.InitialCommission,
        RenewalCommission = expenses.RenewalCommission,
        InitialExpensePerSum = expenses.InitialExpensePerSum,
        RenewalExpensePerSum = expenses.RenewalExpensePerSum,
        MaintenanceExpense = expenses.MaintenanceExpense,
        MaintenanceExpensePerSum = expenses.MaintenanceExpensePerSum,
        InflationRate = expenses.InflationRate,
        PremiumTax = expenses.PremiumTax,
    };

    public static Rounding Read(Wire.Rounding? rounding, Problems problems)
    {
        if (rounding is null)
        {
            return Rounding.Default;
        }

        problems.In("premium.rounding");
        var mode = RoundingModes[Field.Choice(problems, "mode", (int)rounding.Mode, RoundingModes.Length)];
        var increment = Rounding.Default.Increment;
        try
        {
            if (rounding.Increment.Length == 0
                || decimal.TryParse(
                    rounding.Increment,
                    NumberStyles.AllowDecimalPoint,
                    CultureInfo.InvariantCulture,
                    out increment))
            {
                return new Rounding(increment, mode);
            }

            problems.Add("increment", $"'{Field.Excerpt(rounding.Increment)}' is not a decimal; give one such as 0.05");
        }
        catch (RefusalException refusal)
        {
            problems.Add(refusal);
        }

        return Rounding.Default;
    }

    public static Wire.RoundingMode ToWire(MidpointRounding mode) =>
        (Wire.RoundingMode)(Array.IndexOf(RoundingModes, mode) + 1);

    private static Benefit Read(Wire.Benefit benefit, Problems problems)
    {
        if (benefit.Plan == Wire.Plan.Unspecified)
        {
            problems.Add(
                "plan",
                $"is required; give one of {string.Join(", ", Enum.GetValues<Plan>().Select(p => p.Name()))}");
        }

        var plan = (Plan)Field.Choice(problems, "plan", (int)benefit.Plan, (int)Wire.Plan.ReversionaryAnnuity);
        return new Benefit(plan, benefit.HasSum ? benefit.Sum : null)
        {
            TermYears = benefit.HasTermYears ? benefit.TermYears : null,
            DeferYears = benefit.DeferYears,
            DeathTiming = (DeathTiming)Field.Choice(
                problems, "death_timing", (int)benefit.DeathTiming, (int)Wire.DeathTiming.Immediate),
            AnnuityFrequency = benefit.HasAnnuityFrequency ? benefit.AnnuityFrequency : 1,
            Change = benefit.ChangeCase switch
            {
                Wire.Benefit.ChangeOneofCase.SumStep => SumChange.Stepped(benefit.SumStep),
                Wire.Benefit.ChangeOneofCase.SumGrowthRate => SumChange.Growing(benefit.SumGrowthRate),
                Wire.Benefit.ChangeOneofCase.Amounts => SumChange.Listed(benefit.Amounts.Values),
                Wire.Benefit.ChangeOneofCase.MortgageRate => SumChange.Mortgage(benefit.MortgageRate),
                _ => null,
            },
            MaturitySum = benefit.HasMaturitySum ? benefit.MaturitySum : null,
            ReturnPremiums = benefit.ReturnPremiums,
            GuaranteeYears = benefit.GuaranteeYears,
            SurvivorShare = benefit.SurvivorShare,
            LifeIndexes = benefit.LifeIndexes,
            MinAlive = benefit.HasMinAlive ? benefit.MinAlive : null,
            AgainstMinAlive = benefit.HasAgainstMinAlive ? benefit.AgainstMinAlive : null,
        };
    }

    private static PremiumTerms Read(Wire.Premium premium, Problems problems)
    {
        var scale = PremiumScale.Level;
        try
        {
            scale = ReadScale(premium);
        }
        catch (RefusalException refusal)
        {
            problems.Add(refusal);
        }

        return new PremiumTerms
        {
            PayYears = premium.HasPayYears ? premium.PayYears : null,
            Frequency = premium.HasFrequency ? premium.Frequency : 1,
            Scale = scale,
            GivenPremium = premium.HasGivenPremium ? premium.GivenPremium : null,
            StopAtFirstDeath = premium.StopAtFirstDeath,
            PolicyFee = premium.PolicyFee,
            ModalLoading = premium.HasModalLoading ? premium.ModalLoading : null,
        };
    }

    private static PremiumScale ReadScale(Wire.Premium premium) => premium switch
    {
        { GivenStep: { } p } => PremiumScale.GivenStep(
            p.StageYears, p.Steps, Given(p.HasStepAmount, p.StepAmount, "given_step.step_amount")),
        { GivenFirstAndStep: { } p } => PremiumScale.GivenFirstAndStep(
            p.StageYears,
            p.Steps,
            Given(p.HasFirstPremium, p.FirstPremium, "given_first_and_step.first_premium"),
            Given(p.HasStepAmount, p.StepAmount, "given_first_and_step.step_amount")),
        { GivenFirst: { } p } => PremiumScale.GivenFirst(
            p.StageYears, p.Steps, Given(p.HasFirstPremium, p.FirstPremium, "given_first.first_premium")),
        { GivenAllButLast: { } p } => PremiumScale.GivenAllButLast(p.StageYears, p.Premiums),
        { GivenStepRatio: { } p } => PremiumScale.GivenStepRatio(
            p.StageYears, p.Steps, Given(p.HasStepRatio, p.StepRatio, "given_step_ratio.step_ratio")),
        { Custom: { } p } => PremiumScale.Custom([
            .. p.Stages.Select(stage => new Stage(
                stage.HasYears ? stage.Years : null,
                stage.FixedAmount,
                stage.Multiple)),
        ]),
        _ => PremiumScale.Level,
    };

    private static double Given(bool present, double value, string field) =>
        present ? value : throw new RefusalException($"premium.{field}", $"is required for this scale; give a number");
}
