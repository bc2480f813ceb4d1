using PremiumGrid.Actuarial.Batches;
using PremiumGrid.Actuarial.Interest;
using PremiumGrid.Actuarial.Mortality;
using PremiumGrid.Actuarial.Policies;
using PremiumGrid.Actuarial.Valuation;

namespace PremiumGrid.Benchmarks;

/// <summary>A million policies for the engine's batch pricer, with their columns built.</summary>
internal sealed record Book(RowAmount[] Amounts, Policy[] Policies, Basis[] Bases, BatchRows Rows)
{
    public BatchPricer NewPricer()
    {
        var pricer = new BatchPricer(Amounts);
        Array.ForEach(Policies, policy => pricer.AddPolicy(new(policy)));
        Array.ForEach(Bases, basis => pricer.AddBasis(basis));
        return pricer;
    }
}

/// <summary>The books of baselines.py.</summary>
internal static class Books
{
    private static readonly MakehamLaw Law = new(0.00022, 2.7e-6, 1.124);
    private static readonly double[] Ultimate = [.. Enumerable.Range(20, 110).Select(Law.Rate), 1];
    private static readonly MortalityTable Sult = new("sult", 20, Ultimate);

    private static readonly MortalityTable Select = new(
        "select",
        20,
        Ultimate,
        Enumerable.Range(20, 61).Select(age => new SelectRow(age, 0, [0.81 * Law.Rate(age), 0.9 * Law.Rate(age + 1)])));

    public static Book Endowments => new(
        [RowAmount.Sum()],
        [.. Enumerable.Range(5, 36).Select(term => new Policy(new Benefit(Plan.Endowment, 1) { TermYears = term }))],
        [.. Enumerable.Range(20, 51).Select(age => On(age))],
        new(Draws.Policies, Draws.Wholes(1, 0, 36), Draws.Wholes(2, 0, 51), Draws.Sums(3, 500)));

    public static Book LastSurvivors => new(
        [RowAmount.Sum()],
        [new(new Benefit(Plan.WholeLife, 1)) { MinAlive = 1 }],
        [.. Enumerable.Range(0, 51 * 51).Select(pair => On(20 + (pair / 51), 20 + (pair % 51)))],
        new(Draws.Policies, new int[Draws.Policies], Draws.Wholes(4, 0, 51 * 51), Draws.Sums(3, 500)));

    /// <summary>The 23,166 cells of the command's book, with three amounts in each row.</summary>
    public static Book Office
    {
        get
        {
            int[] terms = [10, 15, 20, 25, 30];
            Benefit[] benefits =
            [
                .. terms.Select(term => new Benefit(Plan.Term, 1) { TermYears = term }),
                .. terms.Select(term => new Benefit(Plan.Endowment, 1) { TermYears = term }),
                new(Plan.WholeLife, 1),
            ];
            var policies =
                from benefit in benefits
                from frequency in (int[])[1, 2, 12]
                select new Policy(benefit)
                {
                    Premium = new() { Frequency = frequency },
                    Expenses = new() { InitialCommission = 0.4, RenewalCommission = 0.03 },
                };
            var bases =
                from table in (MortalityTable[])[Sult, Select]
                from interest in (double[])[0.02, 0.03, 0.04]
                from factor in (double[])[1, 1.5, 2]
                from age in Enumerable.Range(21, 39)
                select new Basis([new Life(table, age) { MortalityFactor = factor }], InterestCurve.Flat(interest));
            double[][] amounts = [Draws.Sums(7, 1000), Same(300), Same(40)];
            return new(
                [RowAmount.Sum(), RowAmount.InitialExpense, RowAmount.RenewalExpense],
                [.. policies],
                [.. bases],
                new(Draws.Policies, Draws.Wholes(5, 0, 33), Draws.Wholes(6, 0, 702), amounts));

            static double[] Same(double amount) => [.. Enumerable.Repeat(amount, Draws.Policies)];
        }
    }

    public static Basis On(params int[] ages) => new([.. ages.Select(age => new Life(Sult, age))], InterestCurve.Flat(0.05));
}
