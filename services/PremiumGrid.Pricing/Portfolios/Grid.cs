using PremiumGrid.Actuarial;
using PremiumGrid.Pricing.Catalogue;
using PremiumGrid.Pricing.Requests;
using Wire = PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Pricing.Portfolios;

/// <summary>A checked grid, whose cells are priced as batches.</summary>
internal sealed class Grid
{
    public const int MaxCells = 10_000_000;

    private readonly Wire.PriceGridRequest _request;

    /// <exception cref="Grpc.Core.RpcException">An axis is bad, or there are too many cells.</exception>
    public Grid(Wire.PriceGridRequest request)
    {
        _request = request;
        var problems = new Problems();
        try
        {
            problems.Required("template.policy", request.Template?.Policy, "give the policy that the cells share");
            problems.Length("axes", request.Axes.Count, 1, 16);
            problems.ThrowIfAny();
            Axes = [.. request.Axes.Select((axis, i) => new GridAxis(axis, problems.In("axes", i)))];
            var cells = Axes.Aggregate(1.0, (product, axis) => product * axis.Count);
            if (cells > MaxCells)
            {
                problems.In(null).Add("axes", $"they make {cells:N0} cells; a grid is limited to {MaxCells:N0}");
            }

            if (request.Axes.DistinctBy(axis => (axis.Field, axis.LifeIndex)).Count() < request.Axes.Count)
            {
                problems.In(null).Add("axes", $"two of them vary the same field; give each once");
            }

            problems.ThrowIfAny();
            CellCount = (int)cells;
        }
        catch (RefusalException refusal)
        {
            throw refusal.Problems.ToRpcException();
        }
    }

    public int CellCount { get; }

    public IReadOnlyList<GridAxis> Axes { get; }

    public Wire.QuoteRequest Template => _request.Template;

    /// <summary>Prices the cells in order, a block at a time.</summary>
    public async IAsyncEnumerable<Wire.PricedRows> PriceAsync(CallScope scope, PricingMetrics metrics)
    {
        for (var first = 0; first < CellCount; first += BatchPricer.BlockRows)
        {
            var cells = Cells(first, Math.Min(BatchPricer.BlockRows, CellCount - first));
            await BatchPricer.PriceAsync([.. cells.Select(cell => cell.Batch).Distinct()], scope);
            metrics.Quotes.Add(cells.Length);
            foreach (var rows in RowPacker.Pack(first, cells))
            {
                yield return rows;
            }
        }
    }

    /// <summary>
    /// Each cell's batch and row. Cells share a batch when they differ only in what an array can hold.
    /// </summary>
    private (BatchPricer Batch, int Row)[] Cells(int first, int count)
    {
        var batches = new Dictionary<long, (Wire.Batch Batch, List<int> Cells)>();
        var at = new int[Axes.Count];
        for (var cell = 0; cell < count; cell++)
        {
            Locate(first + cell, at);
            var key = 0L;
            for (var i = 0; i < at.Length; i++)
            {
                key = Axes[i].IsPacked ? key : (key * Axes[i].Count) + at[i];
            }

            if (!batches.TryGetValue(key, out var group))
            {
                batches[key] = group = (
                    new() { Template = _request.Template.Clone(), FullQuotes = _request.FullQuotes },
                    []);
            }

            group.Cells.Add(cell);
            for (var i = 0; i < at.Length; i++)
            {
                Axes[i].Apply(group.Batch, at[i]);
            }
        }

        var cells = new (BatchPricer, int)[count];
        foreach (var (batch, members) in batches.Values)
        {
            var size = BatchPricer.RowsInPart(batch.Template, batch.FullQuotes);
            foreach (var (i, part) in members.Chunk(size).Index())
            {
                var pricer = new BatchPricer(batch, i * size, part.Length);
                foreach (var (row, cell) in part.Index())
                {
                    cells[cell] = (pricer, row);
                }
            }
        }

        return cells;
    }

    /// <summary>Fills in a cell's position on each axis. The last axis changes fastest.</summary>
    private void Locate(int cell, int[] at)
    {
        for (var i = at.Length - 1; i >= 0; i--)
        {
            (cell, at[i]) = Math.DivRem(cell, Axes[i].Count);
        }
    }
}
