namespace PremiumGrid.Actuarial.Policies;

/// <summary>What a benefit may say. An option that contradicts the plan is refused, never ignored.</summary>
internal static class BenefitRules
{
    public static string Name(this Plan plan) => plan switch
    {
        Plan.WholeLife => "whole-life",
        Plan.Term => "term",
        Plan.PureEndowment => "pure-endowment",
        Plan.Endowment => "endowment",
        Plan.AnnuityDue => "annuity-due",
        Plan.AnnuityImmediate => "annuity-immediate",
        Plan.Survivorship => "survivorship",
        Plan.SurvivorshipSecond => "survivorship-second",
        _ => "reversionary-annuity",
    };

    public static bool NeedsTerm(this Plan plan) => plan is Plan.Term or Plan.PureEndowment or Plan.Endowment;

    /// <summary>Checks one benefit. No life outlives <paramref name="horizon"/> years.</summary>
    public static void Check(Problems problems, Benefit benefit, Policy policy, int lifeCount, int horizon)
    {
        if (benefit.Plan is < Plan.WholeLife or > Plan.ReversionaryAnnuity)
        {
            problems.Add("plan", $"{(int)benefit.Plan} is not a plan; give one such as whole-life");
            return;
        }

        var before = problems.Count;
        CheckYears(problems, benefit);
        CheckSum(problems, benefit, policy);
        CheckAnnuity(problems, benefit);
        CheckLives(problems, benefit, policy, lifeCount);
        if (problems.Count == before)
        {
            var yearsOfCover = benefit.TermYears ?? (horizon - benefit.DeferYears);
            benefit.Change?.Check(problems, benefit, yearsOfCover);
        }
    }

    private static void CheckYears(Problems problems, Benefit benefit)
    {
        problems.Whole("defer_years", benefit.DeferYears, 0, Limits.MaxYears);
        if (benefit.TermYears is not { } term)
        {
            if (benefit.Plan.NeedsTerm())
            {
                problems.Add("term_years", $"is required for the {benefit.Plan.Name()} plan; give the years of cover");
            }
        }
        else if (benefit.Plan == Plan.WholeLife)
        {
            problems.Add(
                "term_years",
                $"{term} was given, but whole-life cover has no term; use the term plan or pay_years");
        }
        else
        {
            problems.Whole("term_years", term, 1, Limits.MaxYears);
        }

        if (benefit.DeathTiming == DeathTiming.Immediate && !benefit.PaysOnDeath)
        {
            NotFor(problems, "death_timing", benefit, "a plan that pays on death");
        }

        if (benefit.ReturnPremiums && benefit.Plan == Plan.ReversionaryAnnuity)
        {
            NotFor(problems, "return_premiums", benefit, "assurances and deferred annuities");
        }
        else if (benefit.ReturnPremiums && benefit.IsAnnuity && benefit.DeferYears == 0)
        {
            problems.Add("return_premiums", $"an annuity returns premiums only while deferred; give defer_years");
        }
    }

    private static void CheckSum(Problems problems, Benefit benefit, Policy policy)
    {
        var sumIsUnknown = policy.Premium.GivenPremium is not null && policy.Benefits.Count == 1;
        var inMoney = benefit.Change is SteppedSum or ListedAmounts || benefit.MaturitySum is not null;
        if (benefit.Sum is not { } sum)
        {
            if (benefit.Change is not ListedAmounts && (!sumIsUnknown || inMoney))
            {
                problems.Add("sum", $"is required; give the sum assured, or an annuity's yearly amount");
            }
        }
        else if (sumIsUnknown && !inMoney)
        {
            problems.Add("sum", $"{sum} was given, but given_premium asks for the sum; give one or the other");
        }
        else
        {
            problems.Positive("sum", sum, Limits.MaxAmount);
        }

        if (benefit.MaturitySum is { } maturity && problems.Amount("maturity_sum", maturity)
            && benefit.Plan != Plan.Endowment)
        {
            NotFor(problems, "maturity_sum", benefit, "the endowment plan");
        }

        if (benefit.Change is not null && benefit.Plan == Plan.PureEndowment)
        {
            var field = benefit.Change switch
            {
                SteppedSum => "sum_step",
                GrowingSum => "sum_growth_rate",
                ListedAmounts => "amounts",
                _ => "mortgage_rate",
            };
            NotFor(problems, field, benefit, "a plan that can pay in more than one year");
        }
    }

    private static void CheckAnnuity(Problems problems, Benefit benefit)
    {
        const string LifeAnnuities = "annuity-due and annuity-immediate";
        var isLifeAnnuity = benefit.IsAnnuity && !benefit.IsContingent;
        if (problems.Whole("annuity_frequency", benefit.AnnuityFrequency, 1, Limits.MaxFrequency)
            && benefit.AnnuityFrequency > 1 && !benefit.IsAnnuity)
        {
            NotFor(problems, "annuity_frequency", benefit, "annuities; premium instalments are set by frequency");
        }

        if (benefit.GuaranteeYears != 0 && !isLifeAnnuity)
        {
            NotFor(problems, "guarantee_years", benefit, LifeAnnuities);
        }
        else if (benefit.GuaranteeYears != 0)
        {
            problems.Whole("guarantee_years", benefit.GuaranteeYears, 0, Math.Min(benefit.TermYears ?? 100, 100));
        }

        if (problems.Share("survivor_share", benefit.SurvivorShare) && benefit.SurvivorShare > 0 && !isLifeAnnuity)
        {
            NotFor(problems, "survivor_share", benefit, LifeAnnuities);
        }
    }

    private static void CheckLives(Problems problems, Benefit benefit, Policy policy, int lifeCount)
    {
        var indexes = benefit.LifeIndexes;
        var count = indexes.Count > 0 ? indexes.Count : lifeCount;
        if (indexes.Count > 0 && indexes.All(index => problems.Whole("life_indexes", index, 0, lifeCount - 1))
            && indexes.Distinct().Count() < count)
        {
            problems.Add("life_indexes", $"a life is given twice; give each once");
        }

        if (benefit.MinAlive is { } own)
        {
            problems.Whole("min_alive", own, 1, count);
        }

        var minAlive = benefit.MinAlive ?? (indexes.Count > 0 ? count : policy.MinAlive ?? count);
        if (benefit.SurvivorShare > 0 && minAlive == 1 && count == lifeCount)
        {
            problems.Add("survivor_share", $"nobody is left when this annuity ends; add a life, or raise min_alive");
        }

        if (!benefit.IsContingent)
        {
            if (benefit.AgainstMinAlive is not null)
            {
                NotFor(problems, "against_min_alive", benefit, "survivorship and reversionary plans");
            }
        }
        else if (count < 2)
        {
            problems.Add("plan", $"{benefit.Plan.Name()} needs at least two lives; add a second life");
        }
        else if (minAlive < count && (benefit.MinAlive is not null || policy.Benefits.All(b => b.IsContingent)))
        {
            var plan = benefit.Plan.Name();
            problems.Add(
                "min_alive",
                $"{minAlive} contradicts {plan}, which has its own status; use against_min_alive");
        }
        else if (benefit.AgainstMinAlive is { } against)
        {
            problems.Whole("against_min_alive", against, 1, count - 1);
        }
    }

    private static void NotFor(Problems problems, string field, Benefit benefit, string whatFor) =>
        problems.Add(field, $"does not apply to the {benefit.Plan.Name()} plan; leave it out, as it is for {whatFor}");
}
