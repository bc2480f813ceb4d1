using BenchmarkDotNet.Attributes;
using PremiumGrid.Actuarial.Interest;
using PremiumGrid.Actuarial.Legs;
using PremiumGrid.Actuarial.Mortality;
using PremiumGrid.Actuarial.Policies;
using PremiumGrid.Actuarial.Premiums;
using PremiumGrid.Actuarial.Valuation;

namespace PremiumGrid.Benchmarks;

/// <summary>The engine alone, on one thread, with its columns built. The NumPy baselines are in baselines.py.</summary>
[MemoryDiagnoser]
public class Engine
{
    private const int Policies = 1_000_000;

    private static readonly MortalityTable Sult =
        new("sult", 20, [.. Enumerable.Range(20, 110).Select(new MakehamLaw(0.00022, 2.7e-6, 1.124).Rate), 1]);

    private static readonly Policy Endowment = new(new Benefit(Plan.Endowment, 100_000) { TermYears = 20 });

    private readonly int[] _ages = Draw(1, 20, 71);
    private readonly int[] _secondAges = Draw(2, 20, 71);
    private readonly int[] _terms = Draw(3, 5, 41);
    private readonly double[] _sums = [.. Draw(4, 10, 500).Select(thousands => 1000.0 * thousands)];
    private readonly double[] _singles = new double[Policies];
    private readonly double[] _annuals = new double[Policies];
    private readonly LevelPricer _endowments = Taught(Endowment, 1);
    private readonly LevelPricer _lastSurvivors = Taught(new(new Benefit(Plan.WholeLife, 1)) { MinAlive = 1 }, 2);
    private readonly (Contract Contract, Basis Basis) _single = (Contract.Compile(Endowment, 1, 100), On(40));
    private readonly Basis _threeLives = On(60, 63, 67);
    private readonly Leg _annuity = new(LegKind.AnnuityDue, Status.AtLeast(2, 0b111), PolicyYears.Of(0, null));

    [Benchmark(OperationsPerInvoke = Policies)]
    public void Endowments() =>
        Run(
            _endowments,
            new()
            {
                FirstAges = _ages,
                TermYears = _terms,
                Sums = _sums,
                SinglePremiums = _singles,
                AnnualPremiums = _annuals,
            });

    [Benchmark(OperationsPerInvoke = Policies)]
    public void LastSurvivors() =>
        Run(
            _lastSurvivors,
            new()
            {
                FirstAges = _ages,
                SecondAges = _secondAges,
                Sums = _sums,
                SinglePremiums = _singles,
                AnnualPremiums = _annuals,
            });

    [Benchmark]
    public double ResolvedQuote() => Equation.Solve(_single.Contract, _single.Basis).Unknown;

    [Benchmark]
    public double ThreeLifeAnnuity() => _threeLives.Value(_annuity);

    private static void Run(LevelPricer pricer, LevelRows rows) =>
        ArgumentOutOfRangeException.ThrowIfNotEqual(pricer.Run(rows, 0, Policies), Policies);

    private static Basis On(params int[] ages) =>
        new([.. ages.Select(age => new Life(Sult, age))], InterestCurve.Flat(0.05));

    private static LevelPricer Taught(Policy policy, int lives)
    {
        var pricer = LevelPricer.Like(Quote.Solve(policy, On([.. Enumerable.Repeat(40, lives)])), (40, 40), true)!;
        foreach (var (x, y) in Enumerable.Range(20, 51).SelectMany(age => new[] { (age, 20), (20, age) }))
        {
            pricer.Learn(lives == 1 ? On(x) : On(x, y), (x, y));
        }

        return pricer;
    }

    private static int[] Draw(int seed, int least, int below)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, Policies).Select(_ => random.Next(least, below))];
    }
}
