using Grpc.Core;
using PremiumGrid.Tests.Summation;

namespace PremiumGrid.Tests.Pricing;

public sealed class PortfolioTests(Rig rig)
{
    [Fact]
    public async Task Grid_batch_and_single_quote_agree_on_figures_and_errors()
    {
        var random = new RandomPolicies(11);
        int[] ages = [5, 30, 60, 61, 99], terms = [0, 1, 7, 25, 90];
        for (var i = 0; i < 60; i++)
        {
            var policy = i % 3 == 0 ? random.Next() : Plain(random);
            var cells = ages.SelectMany(age => terms.Select(term => (Age: age, Term: term))).ToArray();
            var template = new QuoteRequest { Policy = policy };
            using var gridCall = rig.Pricing.PriceGrid(
                new() { Template = template, Axes = { Axis(AxisField.Age, ages), Axis(AxisField.TermYears, terms) } });
            var grid = Assert.Single(await gridCall.ResponseStream.ReadAllAsync().ToListAsync()).Cells;
            var batch = Assert.Single(await rig.PriceAsync(new Batch
            {
                Template = template,
                Ages = { new AgeColumn { Values = { cells.Select(cell => cell.Age) } } },
                TermYears = { cells.Select(cell => cell.Term) },
            }));
            Assert.Equal(grid, batch);
            foreach (var (row, (age, term)) in cells.Index())
            {
                QuoteResponse Single() =>
                    rig.Quote(policy, p => (p.Lives[0].Age, p.Benefits[0].TermYears) = (age, term));
                if (grid.Errors.FirstOrDefault(error => error.Row == row) is { Errors: [var error, ..] })
                {
                    Assert.Equal(Rig.Refusal(() => Single()), $"{error.Field}: {error.Description}");
                    continue;
                }

                var quote = Single();
                Rig.Close(quote.SinglePremium, grid.SinglePremiums[row], 1e-12, 0, policy);
                Rig.Close(quote.Instalment, grid.Instalments[row], 1e-12, 0, policy);
                Assert.Equal(
                    quote.Warnings,
                    grid.Warnings.Where(warning => warning.Row == row).Select(warning => warning.Warning));
            }
        }
    }

    [Fact]
    public async Task Last_survivor_rates_reused_for_a_pair_of_ages_agree_with_single_quotes()
    {
        var random = new Random(3);
        var policy = Rig.Policy(Plan.WholeLife, 0.04, "carlisle", 0, 0);
        policy.MinAlive = 1;
        var rows = Enumerable.Range(1, 200)
            .Select(sum => (X: random.Next(60, 65), Y: random.Next(98, 104), Sum: 1000.0 * sum))
            .ToArray();
        var priced = Assert.Single(await rig.PriceAsync(new Batch
        {
            Template = new() { Policy = policy },
            Ages =
            {
                new AgeColumn { Values = { rows.Select(row => row.X) } },
                new AgeColumn { Values = { rows.Select(row => row.Y) } },
            },
            Sums = { rows.Select(row => row.Sum) },
        }));
        Assert.All(rows.Index(), row =>
            Rig.Close(
                rig.Quote(policy, p => (p.Lives[0].Age, p.Lives[1].Age, p.Benefits[0].Sum) = row.Item).AnnualPremium,
                priced.AnnualPremiums[row.Index],
                1e-12));
    }

    [Fact]
    public async Task A_large_batch_comes_back_whole_and_in_order_within_the_default_message_limit()
    {
        const int Rows = 300_000;
        var policy = Rig.Policy(Plan.WholeLife, 0.05, "sult", 40);
        var parts = await rig.PriceAsync(
            new Batch
            {
                Template = new() { Policy = policy },
                Sums = { Enumerable.Range(1, Rows).Select(sum => (double)sum) },
            });
        var (unit, premiums) = (
            rig.Quote(policy).AnnualPremium,
            parts.SelectMany(part => part.AnnualPremiums).ToArray());
        Assert.Equal(Rows, premiums.Length);
        Assert.DoesNotContain(premiums.Index(), row => Math.Abs((row.Item / unit) - row.Index - 1) > 1e-6);
    }

    [Fact]
    public async Task Office_rows_shared_among_the_cores_keep_their_order_and_their_single_quotes_figures()
    {
        var policy = Rig.Policy(Plan.Endowment, 0.0431, "standard-select", 0);
        policy.Basis.Expenses = new() { InitialExpensePerSum = 0.02 };
        var template = new QuoteRequest { Policy = policy, Valuation = new() { DurationYears = 2 } };
        int[] ages = [.. Enumerable.Range(20, 50)], terms = [.. Enumerable.Range(2, 30)];
        var cells = ages.SelectMany(age => terms.Select(term => (Age: age, Term: term))).ToArray();
        using var call = rig.Pricing.PriceGrid(
            new() { Template = template, Axes = { Axis(AxisField.Age, ages), Axis(AxisField.TermYears, terms) } });
        var grid = (await call.ResponseStream.ReadAllAsync().ToListAsync()).Select(answer => answer.Cells);
        var batch = await rig.PriceAsync(new Batch
        {
            Template = template,
            Ages = { new AgeColumn { Values = { cells.Select(cell => cell.Age) } } },
            TermYears = { cells.Select(cell => cell.Term) },
        });
        var singles = Array.ConvertAll(cells, cell =>
            rig.Quote(policy, p => (p.Lives[0].Age, p.Benefits[0].TermYears) = cell, template.Valuation));
        Assert.All([grid, batch], parts =>
        {
            var priced = parts.SelectMany(rows => rows.AnnualPremiums.Zip(rows.Reserves)).ToList();
            Assert.Equal(singles.Length, priced.Count);
            foreach (var (quote, (premium, reserve)) in singles.Zip(priced))
            {
                Rig.Close(quote.AnnualPremium, premium, 1e-12);
                Rig.Close(quote.Reserve, reserve, 1e-12);
            }
        });
    }

    [Fact]
    public async Task A_grid_over_the_limit_is_refused_before_any_work()
    {
        var range = new AxisRange { First = 1, Last = 4000 };
        using var call = rig.Pricing.PriceGrid(new()
        {
            Template = new() { Policy = Rig.Policy(Plan.Term, 0.05, "sult", 40) },
            Axes =
            {
                new Axis { Field = AxisField.Sum, Range = range },
                new Axis { Field = AxisField.TermYears, Range = range },
            },
        });
        var error = await Assert.ThrowsAsync<RpcException>(() => call.ResponseStream.MoveNext());
        Assert.Contains("10,000,000", error.Status.Detail);
    }

    private static Axis Axis(AxisField field, int[] values) =>
        new() { Field = field, Values = { values.Select(value => (double)value) } };

    /// <summary>A policy of the kind that a batch prices without a quote for each row.</summary>
    private static Policy Plain(RandomPolicies random)
    {
        var table = random.Pick("sult", "carlisle", "standard-select", "open");
        var policy = Rig.Policy(
            (Plan)random.Whole(2, 6),
            random.Pick(0, -0.02, 0.04),
            table,
            random.Pick<int[]>([60], [60, 65]));
        (policy.MinAlive, policy.Benefits[0].DeferYears) = (random.Whole(1, policy.Lives.Count), random.Pick(0, 0, 4));
        (policy.Premium.Frequency, policy.Basis.Method) = (
            random.Pick(1, 12),
            random.Pick(Method.Udd, Method.Woolhouse2));
        (policy.Lives[0].AgeShiftYears, policy.Lives[0].MortalityFactor) = (random.Pick(0, -3), random.Pick(1, 1, 7));
        return policy;
    }
}
