using PremiumGrid.Actuarial.Policies;

namespace PremiumGrid.Actuarial.Legs;

/// <summary>Checks a whole policy and settles the years of its stages.</summary>
internal static class PolicyRules
{
    public static ScaleStage[] Check(Policy policy, int lifeCount, int horizon)
    {
        var problems = new Problems();
        var premium = policy.Premium;
        problems.Length("benefits", policy.Benefits.Count, 1, Limits.MaxBenefits);
        if (policy.MinAlive is { } minAlive && (minAlive < 1 || minAlive > lifeCount))
        {
            problems.Add("min_alive", $"{minAlive} is not allowed; give from 1 to the number of lives, {lifeCount}");
        }

        problems.ThrowIfAny();
        for (var i = 0; i < policy.Benefits.Count; i++)
        {
            BenefitRules.Check(problems.In("benefits", i), policy.Benefits[i], policy, lifeCount, horizon);
        }

        policy.Expenses.Check(problems.In("basis.expenses"), policy.Benefits);
        CheckPremium(problems.In("premium"), policy);
        problems.ThrowIfAny();

        var stages = SettleStages(premium.Scale, PayYears(policy));
        return premium.GivenPremium is { } given ? WithFirstPremium(stages, given) : stages;
    }

    private static void CheckPremium(Problems problems, Policy policy)
    {
        var premium = policy.Premium;
        problems.Whole("frequency", premium.Frequency, 1, Limits.MaxFrequency);
        problems.Amount("policy_fee", premium.PolicyFee);
        if (premium.PayYears is { } payYears)
        {
            problems.Whole("pay_years", payYears, 1, Limits.MaxYears);
        }

        if (premium.GivenPremium is { } given)
        {
            problems.Positive("given_premium", given, Limits.MaxAmount);
        }

        if (premium.ModalLoading is { } loading && problems.Share("modal_loading", loading)
            && loading > 0 && premium.Frequency == 1)
        {
            problems.Add(
                "modal_loading",
                $"{Say.Value(loading)} loads instalments, but premiums are yearly; set {Say.Sibling("frequency")}");
        }
    }

    private static int PayYears(Policy policy)
    {
        var (coverEnd, byDefault, refunds) = (0, 0, 0);
        for (var i = 0; i < policy.Benefits.Count; i++)
        {
            var benefit = policy.Benefits[i];
            coverEnd = Math.Max(coverEnd, benefit.Cover.To);
            byDefault = Math.Max(byDefault, benefit.DefaultPayYears);
            if (benefit.ReturnPremiums && ++refunds > 1)
            {
                throw new RefusalException(
                    $"benefits[{i}].return_premiums", $"an earlier benefit returns the premiums; set it on one only");
            }
        }

        var (given, scale) = (policy.Premium.PayYears, policy.Premium.Scale);
        var listed = scale.Stages[^1].Years is null ? null : scale.Stages.Sum(stage => stage.Years);
        if (given is not null && listed is not null && given != listed)
        {
            throw new RefusalException(
                "premium.pay_years",
                $"{given} differs from the stages' {listed} years; give one");
        }

        var payYears = given ?? listed ?? byDefault;
        return payYears <= coverEnd
            ? payYears
            : throw new RefusalException(
                given is null ? scale.Field : "premium.pay_years",
                $"premiums for {payYears} years run past the end of cover; pay for at most {coverEnd}");
    }

    private static ScaleStage[] SettleStages(PremiumScale scale, int payYears)
    {
        var stages = new ScaleStage[scale.Stages.Length];
        var from = 0;
        for (var k = 0; k < stages.Length; k++)
        {
            if (from >= payYears)
            {
                throw new RefusalException(
                    scale.Field,
                    $"stage {k + 1} starts after {from} years, but premiums stop after {payYears}; "
                    + $"use fewer or shorter steps");
            }

            var (years, known, multiple) = scale.Stages[k];
            stages[k] = new(new(from, (from + years) ?? payYears), new(known, multiple));
            from = stages[k].Years.To;
        }

        return stages;
    }

    /// <summary>Fills in the scale from its first premium, leaving the sum as the unknown.</summary>
    private static ScaleStage[] WithFirstPremium(ScaleStage[] stages, double given)
    {
        var first = stages[0].Premium;
        if (first.Multiple == 0 && (first.Fixed != given || stages.Any(stage => stage.Premium.Multiple != 0)))
        {
            throw new RefusalException(
                "premium.given_premium",
                $"{given} was given, but this scale sets the first premium itself; use a level scale or a given step");
        }

        var unknown = first.Multiple == 0 ? 0 : (given - first.Fixed) / first.Multiple;
        return [.. stages.Select(stage => stage with { Premium = new(stage.Premium.At(unknown), 0) })];
    }
}
