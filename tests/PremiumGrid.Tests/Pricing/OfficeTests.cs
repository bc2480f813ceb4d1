namespace PremiumGrid.Tests.Pricing;

/// <summary>Published answers, each to its printed rounding, and the properties of policy values.</summary>
public sealed class OfficeTests(Rig rig)
{
    [Fact]
    public void Return_of_premiums_costs_35_36() =>
        Assert.Equal(
            35.36,
            rig.Quote(Rig.Policy(Plan.Term, 0.03, "sult", 80), p =>
                (p.Benefits[0].Sum, p.Benefits[0].TermYears, p.Benefits[0].ReturnPremiums) = (1000, 2, true)).AnnualPremium,
            0.005);

    [Fact]
    public void A_premium_that_halves_after_ten_years_starts_at_1150() => Assert.Equal(1150, rig.Quote(
        Rig.Policy(Plan.WholeLife, 0.05, "sult", 40), p =>
        {
            p.Benefits[0].Sum = 100_000;
            p.Premium.Custom = new()
            {
                Stages =
                {
                    new Stage { Years = 10, Multiple = 1 },
                    new Stage { Years = 10, Multiple = 0.5 },
                },
            };
        }).AnnualPremium, 5.0);

    [Fact]
    public void Expenses_that_outlast_the_premiums_make_647() => Assert.Equal(647, rig.Quote(
        Rig.Policy(Plan.Term, 0.05, "sult", 50), p =>
        {
            (p.Benefits[0].Sum, p.Benefits[0].TermYears, p.Premium.PayYears) = (100_000, 20, 10);
            p.Basis.Expenses = new()
            {
                InitialCommission = 0.42,
                RenewalCommission = 0.12,
                InitialExpense = 50,
                MaintenanceExpense = 25,
            };
        }).AnnualPremium, 0.5);

    [Fact]
    public void The_loss_on_a_whole_life_policy_deviates_by_25440()
    {
        var policy = Rig.Policy(Plan.WholeLife, 0.05, "sult", 45);
        policy.Benefits[0].Sum = 200_000;
        var risk = rig.Pricing.Quote(new() { Policy = policy, Risk = new() }).Risk;
        Assert.Equal(25_440, risk.LossStandardDeviation, 5.0);
        Rig.Close(
            rig.Quote(policy, p => p.Basis.InterestRate = 0.06).AnnualPremium,
            risk.Sensitivities[0].AnnualPremium,
            1e-12);
        Rig.Close(
            rig.Quote(policy, p => p.Lives[0].MortalityFactor = 0.9).AnnualPremium,
            risk.Sensitivities[3].AnnualPremium,
            1e-12);
    }

    [Fact]
    public void The_full_preliminary_term_value_of_a_select_life_is_13313_34() => Assert.Equal(13_313.34, rig.Quote(
        Rig.Policy(Plan.WholeLife, 0.04, "standard-select", 50),
        p => p.Benefits[0].Sum = 100_000,
        new() { DurationYears = 10, Method = ValuationMethod.FullPreliminaryTerm }).Reserve, 0.005);

    [Theory]
    [InlineData(0.04)]
    [InlineData(0)]
    [InlineData(-0.02)]
    public void Reserves_follow_the_recursion_and_equal_the_accumulated_fund(double interest)
    {
        var quote = rig.Quote(
            Rig.Policy(Plan.Endowment, interest, "carlisle", 40),
            p =>
                (p.Benefits[0].TermYears, p.Premium.GivenStepRatio) = (
                    30,
                    new() { StageYears = 10, Steps = 2, StepRatio = 0.3 }),
            new() { Schedule = true });
        var fund = 0.0;
        for (var t = 0; t < 30; t++)
        {
            var (q, premium) = (rig.Stored["carlisle"].Rates.Qx[40 + t], quote.Stages[t / 10].AnnualPremium);
            var next = quote.PolicyValues[t + 1].Reserve;
            Rig.Close((quote.PolicyValues[t].Reserve + premium) * (1 + interest), q + ((1 - q) * next), 1e-12);
            fund = (((fund + premium) * (1 + interest)) - q) / (1 - q);
            Rig.Close(fund, next, 1e-11);
        }
    }

    [Fact]
    public void A_surrender_value_buys_a_paid_up_sum_on_the_valuation_basis()
    {
        var value = rig.Quote(Rig.Policy(Plan.WholeLife, 0.05, "sult", 40), null, new()
        {
            DurationYears = 10,
            Basis = new() { InterestRate = 0.03, Tables = { "carlisle" } },
            StagePremiums = { 0.01 },
            SurrenderCharges = { 0.5, 0.1 },
        }).PolicyValues[0];
        var assurance = rig.Value(Rig.Policy(Plan.WholeLife, 0.03, "carlisle", 50));
        Rig.Close(
            assurance - (0.01 * rig.Value(Rig.Policy(Plan.AnnuityDue, 0.03, "carlisle", 50))),
            value.Reserve,
            1e-12);
        Rig.Close(0.9 * value.Reserve, value.SurrenderValue, 1e-12);
        Rig.Close(value.SurrenderValue / assurance, value.PaidUpSum, 1e-12);
    }

    [Fact]
    public void A_profit_test_with_lapses_matches_the_sums_done_by_hand()
    {
        // At 0%, with rates of 0.25 and 1: the net premium is 4/7 and the reserve after a year 3/7.
        var policy = Rig.Policy(Plan.WholeLife, 0, "two-years", 0);
        policy.Basis.Expenses = new() { InitialExpense = 0.05 };
        var test = rig.Pricing.Quote(new()
        {
            Policy = policy,
            Valuation = new() { Method = ValuationMethod.Net, SurrenderCharges = { 0.5 } },
            ProfitTest = new()
            {
                RiskDiscountRate = 0.1,
                LapseRates = { 0.2 },
                Experience = new() { InterestRate = 0.05, MortalityFactor = 0.8 },
            },
        }).ProfitTest;
        const double Premium = 0.6, Reserve = 3.0 / 7;
        var first = (Premium * 1.05) - 0.2 - (0.8 * 0.2 * 0.5 * Reserve) - (0.64 * Reserve);
        var second = 0.64 * (((Reserve + Premium) * 1.05) - 1);
        Assert.Equal([-0.05, first, second], test.Signature, (a, b) => Math.Abs(a - b) < 1e-14);
        Rig.Close((-0.05 + (first / 1.1) + (second / 1.21)) / (Premium * (1 + (0.64 / 1.1))), test.Margin, 1e-12);
        var v = 1 / (1 + test.InternalRateOfReturn);
        Rig.Close(0.05, (first * v) + (second * v * v), 1e-12);
    }

    [Fact]
    public void Zero_improvement_changes_nothing()
    {
        var policy = Rig.Policy(Plan.AnnuityDue, 0.04, "sult", 65);
        var improved = rig.Value(policy, p =>
            (p.IssueYear, p.Lives[0].Improvement) = (2026, new() { Scale = "no-improvement", BaseYear = 2012 }));
        Rig.Close(rig.Value(policy), improved, 1e-14);
    }

    [Theory]
    [InlineData("1980-02-29", "2027-02-28", AgeRule.LastBirthday, 46)]
    [InlineData("1980-02-29", "2027-03-01", AgeRule.LastBirthday, 47)]
    [InlineData("1980-02-29", "2028-02-29", AgeRule.NextBirthday, 49)]
    [InlineData("1980-01-15", "2027-07-14", AgeRule.NearestBirthday, 47)]
    [InlineData("1980-01-15", "2027-07-15", AgeRule.NearestBirthday, 48)]
    public void An_age_follows_from_the_dates(string birth, string issue, AgeRule rule, int age) =>
        Assert.Equal([age], rig.Quote(Rig.Policy(Plan.WholeLife, 0.05, "sult"), p => p.MergeFrom(
                    new Policy
                    {
                        Lives =
                        {
                            new Life { Table = "sult", BirthDate = birth },
                        },
                        IssueDate = issue,
                        AgeRule = rule,
                    })).Ages);

    [Theory]
    [InlineData(RoundingMode.HalfUp, "10.15")]
    [InlineData(RoundingMode.HalfEven, "10.10")]
    [InlineData(RoundingMode.Up, "10.15")]
    [InlineData(RoundingMode.Down, "10.10")]
    public void The_bill_follows_the_rounding_rule(RoundingMode mode, string billed) => Assert.Equal(billed, rig.Quote(
        Rig.Policy(Plan.WholeLife, 0.05, "sult", 40), p =>
        {
            p.Benefits[0].ClearSum();
            (p.Premium.GivenPremium, p.Premium.Rounding) = (10.125, new() { Increment = "0.05", Mode = mode });
        }).BilledInstalment);
}
