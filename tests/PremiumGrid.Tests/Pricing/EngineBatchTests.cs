using PremiumGrid.Actuarial.Batches;
using PremiumGrid.Actuarial.Interest;
using PremiumGrid.Actuarial.Mortality;
using PremiumGrid.Actuarial.Premiums;
using PremiumGrid.Actuarial.Reserves;
using Terms = PremiumGrid.Actuarial.Policies;
using Valuation = PremiumGrid.Actuarial.Valuation;

namespace PremiumGrid.Tests.Pricing;

/// <summary>The batch pricer as a program that has only the engine's package uses it.</summary>
public sealed class EngineBatchTests
{
    private static readonly MortalityTable Sult =
        new("sult", 20, [.. Enumerable.Range(20, 110).Select(new MakehamLaw(0.00022, 2.7e-6, 1.124).Rate), 1]);

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void Rows_agree_with_single_quotes_in_a_memory_far_too_small_for_their_cells(bool isValued, bool isStepped)
    {
        const int Count = 3000, MostBytes = 200_000;
        var random = new Random(5);
        var pricer = new BatchPricer([RowAmount.Sum(), RowAmount.InitialExpense], MostBytes);
        Valuation.Basis[] bases = [.. Enumerable.Range(20, 50).Select(On)];
        Array.ForEach(bases, basis => pricer.AddBasis(basis));
        for (var term = 5; term < 45; term++)
        {
            pricer.AddPolicy(new(Endowment(term, 1, 0)));
        }

        var valued = new DateOnly(2026, 12, 31);
        var rows = new BatchRows(
            Count,
            Draw(() => random.Next(40)),
            Draw(() => random.Next(50)),
            Draw(() => 1000.0 * random.Next(10, 500)),
            Draw(() => 100.0 * random.Next(3)))
        {
            IssueDates = isValued ? Draw(() => valued.AddDays(-random.Next(1800))) : null,
            ValuationDates = isValued ? Draw(() => valued) : null,
        };
        var results = new BatchResults(Count);
        pricer.Price(rows, results);
        Assert.InRange(pricer.Bytes, 1, 3 * MostBytes);
        for (var row = 0; row < Count; row++)
        {
            var policy = Endowment(rows.Policies[row] + 5, rows.Amounts[0][row], rows.Amounts[1][row]);
            var quote = Quote.Solve(policy, bases[rows.Bases[row]]);
            Rig.Close(quote.SinglePremium, results.SinglePremiums[row], 1e-12);
            Rig.Close(quote.AnnualPremium, results.AnnualPremiums[row], 1e-12);
            if (rows.IssueDates is { } issued)
            {
                var values = new PolicyValues(quote);
                var reserve = values.At(values.DurationOn(issued[row], valued)).Reserve;
                Rig.Close(reserve, results.Reserves[row], 0, 1e-12 * quote.SinglePremium);
            }
        }

        // A step in money makes the sum more than a scale, which the pricer must notice for itself.
        Terms.Policy Endowment(int term, double sum, double expense) =>
            new(new Terms.Benefit(Terms.Plan.Endowment, sum)
            {
                TermYears = term,
                Change = isStepped ? Terms.SumChange.Stepped(500) : null,
            })
            {
                Premium = new() { Frequency = 12 },
                Expenses = new() { InitialExpense = expense, InitialCommission = 0.4 },
            };

        static T[] Draw<T>(Func<T> next) => [.. Enumerable.Range(0, Count).Select(_ => next())];
    }

    [Fact]
    public void A_refused_row_has_its_problems_and_no_figures_and_the_others_are_priced()
    {
        var pricer = new BatchPricer([RowAmount.Sum()]);
        pricer.AddPolicy(new(new(new Terms.Benefit(Terms.Plan.WholeLife, 1))));
        pricer.AddBasis(On(40));
        var results = new BatchResults(3, withDetails: true);
        pricer.Price(new(3, new int[3], new int[3], [100_000, -5, 200_000]), results);
        Assert.Equal([655.87, double.NaN, 1311.74], results.AnnualPremiums.Select(premium => Math.Round(premium, 2)));
        Assert.Equal("benefits[0].sum", Assert.Single(results.NotesOn(1)!.Problems).Field);
        Assert.Equal(200_000, results.NotesOn(2)!.Details!.Sum);
        Assert.Throws<ArgumentException>(() => pricer.Price(new(1, [0], [1], [1.0]), results));
        Assert.Throws<ArgumentException>(() => pricer.Price(new(2, [0, 0], [0, 0], [1.0]), results));
    }

    private static Valuation.Basis On(int age) => new([new Actuarial.Mortality.Life(Sult, age)], InterestCurve.Flat(0.05));
}
