using System.Text;
using Google.Protobuf;
using Grpc.Core;
using PremiumGrid.Contracts.Tables.V1;

namespace PremiumGrid.Tests.Tables;

/// <summary>Invented but lifelike rates, files that hold them, and what the importer makes of those files.</summary>
internal static class MadeUp
{
    public static double Men(int age) => Math.Round(0.0004 + (0.00003 * Math.Pow(1.1, age)), 6);

    public static double Women(int age) => Math.Round(0.7 * Men(age), 6);

    /// <summary>In the first year of selection 60% of the ultimate rate, rising evenly to all of it.</summary>
    public static double Select(int attainedAge, int duration, int period) =>
        Math.Round(Men(attainedAge) * (0.6 + (0.4 * duration / period)), 7);

    /// <summary>Through the digits, so that dividing again gives the same double.</summary>
    public static decimal Times(double rate, int per) => (decimal)rate * per;

    public static IEnumerable<int> Ages(int first = 20, int last = 100) => Enumerable.Range(first, last + 1 - first);

    /// <summary>A line for each age, under a heading.</summary>
    public static string Csv(string heading, Func<int, FormattableString> line, int first = 20, int last = 100) =>
        $"{heading}\n{Lines(line, first, last)}";

    public static string Lines(Func<int, FormattableString> line, int first = 20, int last = 100) =>
        string.Concat(Ages(first, last).Select(age => $"{FormattableString.Invariant(line(age))}\n"));

    public static string Xtbml(string title, params string[] parts) =>
        "<XTbML><ContentClassification><ContentType>Insured Lives Mortality</ContentType>"
        + $"<TableName>{title}</TableName></ContentClassification>{string.Concat(parts)}</XTbML>";

    public static string Part(string description, IEnumerable<int> ages, Func<int, double?> rate) =>
        Part(description, $"<Axis>{Cells(ages, rate)}</Axis>");

    public static string Part(
        string description,
        IEnumerable<int> rows,
        IEnumerable<int> keys,
        Func<int, int, double?> rate)
    {
        var axes = rows.Select(row => $"<Axis t='{row}'><Axis>{Cells(keys, key => rate(row, key))}</Axis></Axis>");
        return Part(description, string.Concat(axes));
    }

    /// <summary>Reads a file, and stores nothing unless the request has a name.</summary>
    public static ImportTablesResponse Import(this TestStack stack, string file, ImportTablesRequest? request = null) =>
        stack.Import(Encoding.UTF8.GetBytes(file), request);

    public static ImportTablesResponse Import(this TestStack stack, byte[] file, ImportTablesRequest? request = null)
    {
        request ??= new();
        request.Content = ByteString.CopyFrom(file);
        request.DryRun = request.Name.Length == 0;
        return new ImportService.ImportServiceClient(stack.Channel).ImportTables(request);
    }

    public static Table Only(this ImportTablesResponse response)
    {
        var found = Assert.Single(response.Tables);
        Assert.Equal("", found.Error);
        return found.Table;
    }

    /// <summary>Why a file gave no table.</summary>
    public static string Refused(this TestStack stack, string file, ImportTablesRequest? request = null)
    {
        try
        {
            var found = stack.Import(file, request).Tables;
            Assert.All(found, each => Assert.Null(each.Table));
            return string.Join('\n', found.Select(each => each.Error));
        }
        catch (RpcException error) when (error.StatusCode == StatusCode.InvalidArgument)
        {
            return error.Status.Detail;
        }
    }

    /// <summary>That a table has just these rates, and that nothing about it is doubted.</summary>
    public static void AssertRates(Table? table, Func<int, double> rate, int first = 20, int last = 100)
    {
        Assert.NotNull(table);
        Assert.Equal((first, last), (table.FirstAge, table.LastGivenAge));
        Assert.Equal(Ages(first, last).Select(rate), table.Rates.Qx.Take(last + 1 - first));
        Assert.Empty(table.Review.Doubts);
    }

    private static string Part(string description, string values) =>
        $"<Table><MetaData><TableDescription>{description}</TableDescription></MetaData>"
        + $"<Values>{values}</Values></Table>";

    private static string Cells(IEnumerable<int> keys, Func<int, double?> rate) =>
        string.Concat(keys.Select(key => FormattableString.Invariant($"<Y t='{key}'>{rate(key)}</Y>")));
}
