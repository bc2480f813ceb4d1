using Google.Rpc;
using Grpc.Core;
using PremiumGrid.Contracts.Tables.V1;

[assembly: AssemblyFixture(typeof(PremiumGrid.Tests.Rig))]

namespace PremiumGrid.Tests;

/// <summary>One running stack for all the tests, with a few made-up tables besides the bundled ones.</summary>
public sealed class Rig : TestStack
{
    public const string ScaleByAge = "scale-by-age";
    public const string ScaleByYear = "scale-by-year";

    public Rig()
    {
        Create(ScaleByAge, 50, new() { ScaleRows = { Enumerable.Range(0, 30).Select(i => Row(0.02 - (0.0005 * i))) } });
        Create(ScaleByYear, 40, new()
        {
            FirstYear = 2010,
            ScaleRows =
            {
                Enumerable.Range(0, 40)
                    .Select(i => Row([.. Enumerable.Range(0, 25).Select(y => 0.001 * ((i + y) % 17) - 0.004)])),
            },
        });
        Create("no-improvement", 0, new() { ScaleRows = { Row(0) } });
        Create("two-years", 0, new() { Qx = { 0.25, 1 } });
        Create("open", 60, new() { Qx = { Enumerable.Repeat(0.2, 15) } });
        Stored = Tables.ListTables(new())
            .Tables.ToDictionary(table => table.Name, table => Tables.GetTable(new() { Name = table.Name }));

        void Create(string name, int age, TableRates rates) =>
            Tables.CreateTable(
                new() { Name = name, FirstAge = age, Rates = rates });

        static ScaleRow Row(params double[] rates) => new() { Rates = { rates } };
    }

    public IReadOnlyDictionary<string, Table> Stored { get; }

    public static Policy Policy(Plan plan, double interest, string table, params int[] ages) => new()
    {
        Lives = { ages.Select(age => new Life { Table = table, Age = age }) },
        Benefits = { new Benefit { Plan = plan, Sum = 1 } },
        Premium = new(),
        Basis = new() { InterestRate = interest },
    };

    public static void Close(
        double expected,
        double actual,
        double tolerance,
        double floor = 0,
        object? context = null) =>
        Assert.True(
            Math.Abs(expected - actual) <= (tolerance * Math.Abs(expected)) + floor,
            $"expected {expected}, got {actual}. {context}");

    /// <summary>The first "field: description" of a call that must be refused.</summary>
    public static string Refusal(Action call)
    {
        var error = Assert.Throws<RpcException>(call);
        Assert.Equal(StatusCode.InvalidArgument, error.StatusCode);
        var violation = error.GetRpcStatus()!.GetDetail<BadRequest>().FieldViolations[0];
        return $"{violation.Field}: {violation.Description}";
    }

    public QuoteResponse Quote(Policy policy, Action<Policy>? change = null, ValuationOptions? valuation = null)
    {
        policy = policy.Clone();
        change?.Invoke(policy);
        return Pricing.Quote(new() { Policy = policy, Valuation = valuation });
    }

    public double Value(Policy policy, Action<Policy>? change = null) => Quote(policy, change).SinglePremium;
}
