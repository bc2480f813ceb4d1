using System.Globalization;
using Grpc.Core;
using PremiumGrid.Actuarial;
using PremiumGrid.Contracts.Tables.V1;
using PremiumGrid.Hosting;
using PremiumGrid.Tables.Columns;
using PremiumGrid.Tables.Mortality;
using PremiumGrid.Tables.Review;
using PremiumGrid.Tables.Storage;

namespace PremiumGrid.Tables;

/// <summary>The table service's calls.</summary>
internal sealed class TablesApi(TableStore tables, ColumnStore columns, ColumnBuilder builder)
    : TableService.TableServiceBase
{
    private const int DefaultPageSize = 100;
    private const int GreatestPageSize = 1000;
    private const int MostNames = 1000;
    private const int MostNamesWithRates = 20;
    private const int MostKeys = 10_000;

    /// <summary>At most about 12 kB each, which keeps a message under 4 MiB.</summary>
    private const int SetsInMessage = 250;

    public override async Task<Table> CreateTable(CreateTableRequest request, ServerCallContext context)
    {
        var table = await Checked(() => Task.FromResult(TableVersions.From(request.Known())));
        await tables.SaveAsync([table], context.CancellationToken);
        return await GetTable(new() { Name = table.Version }, context);
    }

    public override async Task<Table> GetTable(GetTableRequest request, ServerCallContext context)
    {
        var found = (await tables.ResolveAsync([request.Name], withRates: true, context.CancellationToken))[0];
        return found.Table ?? throw new RpcException(new Status(StatusCode.NotFound, found.Error));
    }

    public override async Task<ListTablesResponse> ListTables(ListTablesRequest request, ServerCallContext context)
    {
        var (page, next) = await PageAsync(request.PageSize, request.PageToken, (skip, take) =>
            tables.ListAsync(skip, take, context.CancellationToken));
        return new() { Tables = { page }, NextPageToken = next };
    }

    public override async Task<ListTablesResponse> ListTableVersions(
        ListTableVersionsRequest request,
        ServerCallContext context)
    {
        var table = await GetTable(new() { Name = request.Name }, context);
        var (page, next) = await PageAsync(request.PageSize, request.PageToken, (skip, take) =>
            tables.ListVersionsAsync(table, skip, take, context.CancellationToken));
        return new() { Tables = { page }, NextPageToken = next };
    }

    public override async Task<ReviewTableResponse> ReviewTable(
        ReviewTableRequest request,
        ServerCallContext context) => Reviewer.Report(await GetTable(new() { Name = request.Name }, context));

    public override async Task<ResolveTablesResponse> ResolveTables(
        ResolveTablesRequest request,
        ServerCallContext context)
    {
        Limit("names", request.Names.Count, request.IncludeRates ? MostNamesWithRates : MostNames);
        return new()
        {
            Results = { await tables.ResolveAsync(request.Names, request.IncludeRates, context.CancellationToken) },
        };
    }

    public override async Task<ColumnSet> BuildColumnSet(BuildColumnSetRequest request, ServerCallContext context) =>
        (await Checked(() => builder.GetAsync([request.Known().Key ?? new()], context.CancellationToken), "key."))[0]
            .InConvention(request.Davies);

    public override async Task BatchGetColumnSets(
        BatchGetColumnSetsRequest request,
        IServerStreamWriter<BatchGetColumnSetsResponse> responseStream,
        ServerCallContext context)
    {
        Limit("keys", request.Known().Keys.Count, MostKeys);
        foreach (var keys in request.Keys.Chunk(SetsInMessage))
        {
            var sets = await Checked(() => builder.GetAsync(keys, context.CancellationToken), "keys.");
            await responseStream.WriteAsync(new() { ColumnSets = { sets } });
        }
    }

    public override async Task<ColumnSet> GetColumnSet(GetColumnSetRequest request, ServerCallContext context)
    {
        var found = await columns.FindAsync([request.Id], context.CancellationToken);
        return found.Values.FirstOrDefault()?.ToWire().InConvention(request.Davies)
            ?? throw new RpcException(
                new Status(StatusCode.NotFound, "no stored column set has this id; build it from its key"));
    }

    public override async Task<ListColumnSetsResponse> ListColumnSets(
        ListColumnSetsRequest request,
        ServerCallContext context)
    {
        var (page, next) = await PageAsync(request.PageSize, request.PageToken, (skip, take) =>
            columns.ListAsync(skip, take, context.CancellationToken));
        return new() { ColumnSets = { page.Select(row => row.ToSummary()) }, NextPageToken = next };
    }

    public override async Task<ComputeElementsResponse> ComputeElements(
        ComputeElementsRequest request,
        ServerCallContext context)
    {
        var second = request.SecondTable.Length > 0 ? request.SecondTable : request.Table;
        var found = await tables.ResolveAsync([request.Table, second], withRates: true, context.CancellationToken);
        return await Checked(() => Task.FromResult(ElementTable.Compute(request.Known(), found[0], found[1])));
    }

    private static async Task<T> Checked<T>(Func<Task<T>> work, string parent = "")
    {
        try
        {
            return await work();
        }
        catch (RefusalException refusal)
        {
            throw refusal.Problems.Select(problem => problem with { Field = parent + problem.Field }).ToRpcException();
        }
    }

    private static void Limit(string field, int count, int most)
    {
        if (count > most)
        {
            throw Refusal.Of((field, $"{count} were given; give at most {most} in one call"));
        }
    }

    private static async Task<(IEnumerable<T> Page, string Next)> PageAsync<T>(
        int size,
        string token,
        Func<int, int, Task<List<T>>> list)
    {
        var skip = 0;
        if (size < 0)
        {
            throw Refusal.Of(("page_size", $"{size} is negative; give up to {GreatestPageSize}"));
        }

        if (token.Length > 0 && !int.TryParse(token, NumberStyles.None, CultureInfo.InvariantCulture, out skip))
        {
            throw Refusal.Of(
                ("page_token", "is not one that was given out; pass the next_page_token of the page before"));
        }

        var take = size == 0 ? DefaultPageSize : Math.Min(size, GreatestPageSize);
        var items = await list(skip, take + 1);
        return (items.Take(take), items.Count > take ? (skip + take).ToString(CultureInfo.InvariantCulture) : "");
    }
}
