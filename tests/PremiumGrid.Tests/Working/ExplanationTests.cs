using System.Data;
using System.Globalization;
using Grpc.Core;
using PremiumGrid.Tests.Summation;

namespace PremiumGrid.Tests.Working;

public sealed class ExplanationTests(Rig rig)
{
    [Fact]
    public void Laundys_first_example_is_M_and_five_values_of_N()
    {
        var policy = Rig.Policy(Plan.WholeLife, 0.03, "seventeen-offices", 31);
        (policy.Benefits[0].Sum, policy.Premium.GivenStep) = (
            100,
            new() { StageYears = 5, Steps = 4, StepAmount = 0.2 });
        var working = rig.Pricing.Quote(new() { Policy = policy, Explain = true }).Explanation;
        Assert.Equal("M(31) / D(31)", working.Outgo.Single().Formula);
        var n = working.Income.SelectMany(term => term.Inputs).Where(input => input.Name[0] == 'N').Distinct().ToList();
        Assert.Equal(["N(31)", "N(36)", "N(41)", "N(46)", "N(51)"], n.Select(input => input.Name));
        Assert.Equal(702266.223, n[0].Value, 0.005);
        var byHand =
            ((100 * working.Outgo[0].Inputs[0].Value) - (0.2 * n.Skip(1).Sum(input => input.Value))) / n[0].Value;
        Assert.Equal(byHand, working.Equation.Unknown, 1e-12);
    }

    [Fact]
    public void Each_formula_worked_from_its_inputs_gives_its_factor_and_the_terms_give_the_equation()
    {
        var (random, formulas) = (new RandomPolicies(21), 0);
        for (var i = 0; i < 150; i++)
        {
            var policy = random.Next();
            Explanation working;
            try
            {
                working = rig.Pricing.Quote(new() { Policy = policy, Explain = true }).Explanation;
            }
            catch (RpcException error) when (error.StatusCode == StatusCode.InvalidArgument)
            {
                continue;
            }

            foreach (var term in working.Outgo.Concat(working.Income))
            {
                var isSum = term.Formula[0] == 'Σ';
                formulas += isSum ? 0 : 1;
                Rig.Close(
                    term.Factor,
                    isSum ? term.Inputs.Sum(input => input.Value) : Calculate(term),
                    1e-9,
                    1e-13,
                    term);
            }

            var solved = working.Equation;
            Rig.Close(solved.KnownOutgo, working.Outgo.Sum(term => term.FixedAmount * term.Factor), 1e-9, 1e-9, policy);
            Rig.Close(
                solved.IncomePerUnknown,
                working.Income.Sum(term => term.Multiple * term.Factor),
                1e-9,
                0,
                policy);
            Rig.Close(working.Outgo.Sum(term => term.Value), working.Income.Sum(term => term.Value), 1e-9, 0, policy);
        }

        Assert.InRange(formulas, 200, int.MaxValue);
    }

    /// <summary>Does what a reader would on a calculator.</summary>
    private static double Calculate(Term term)
    {
        var arithmetic = term.Inputs.OrderByDescending(input => input.Name.Length)
            .Aggregate(term.Formula, (text, input) =>
                text.Replace(input.Name, $"({input.Value.ToString("e17", CultureInfo.InvariantCulture)})"));
        using var calculator = new DataTable();
        return (double)calculator.Compute(arithmetic.Replace('−', '-').Replace('×', '*'), null);
    }
}
