using BitFaster.Caching.Lru;
using Grpc.Core;
using Microsoft.Extensions.Options;
using PremiumGrid.Actuarial.Columns;
using PremiumGrid.Actuarial.Mortality;
using PremiumGrid.Actuarial.Valuation;
using Wire = PremiumGrid.Contracts.Tables.V1;

namespace PremiumGrid.Pricing.Catalogue;

/// <summary>Names a column set: one life, or two with the second's age less the first's.</summary>
internal readonly record struct ColumnKey(LifeBasis First, LifeBasis? Second, int AgeGap, double Interest);

/// <summary>
/// A bounded cache of the table service's columns. They are immutable, so nothing is ever invalidated.
/// </summary>
internal sealed class ColumnCache(
    Lazy<Wire.TableService.TableServiceClient> client, IOptions<PricingOptions> options, PricingMetrics metrics)
{
    private const int KeysInCall = 5000;

    private readonly FastConcurrentLru<ColumnKey, TailTable> _columns = new(options.Value.CachedColumnSets);
    private readonly FastConcurrentLru<LifeBasis, LifeRates> _rates = new(options.Value.CachedColumnSets);

    /// <exception cref="Actuarial.RefusalException">The life cannot be priced on its tables.</exception>
    public LifeRates RatesOf(LifeBasis life) => _rates.GetOrAdd(life, static basis => basis.Build());

    public TailTable? Find(in ColumnKey key)
    {
        if (!_columns.TryGet(key, out var columns))
        {
            return null;
        }

        metrics.CacheHits.Add(1);
        return columns;
    }

    public async Task<Dictionary<ColumnKey, TailTable>> FetchAsync(IEnumerable<ColumnKey> keys, CallOptions call)
    {
        var found = new Dictionary<ColumnKey, TailTable>();
        foreach (var chunk in keys.Chunk(KeysInCall))
        {
            metrics.CacheMisses.Add(chunk.Length);
            using var stream = client.Value.BatchGetColumnSets(new() { Keys = { chunk.Select(ToWire) } }, call);
            var next = 0;
            await foreach (var answer in stream.ResponseStream.ReadAllAsync(call.CancellationToken))
            {
                foreach (var set in answer.ColumnSets)
                {
                    var key = chunk[next++];
                    _columns.AddOrUpdate(key, found[key] = FromWire(set, key.Interest));
                }
            }

            if (next < chunk.Length)
            {
                throw new RpcException(new(StatusCode.Unavailable, "the answer ended early"));
            }
        }

        return found;
    }

    private static Wire.ColumnKey ToWire(ColumnKey key) => new()
    {
        Lives = { new[] { key.First, key.Second }.OfType<LifeBasis>().Select(ToWire) },
        AgeGapYears = key.AgeGap,
        InterestRate = key.Interest,
    };

    private static Wire.ColumnLife ToWire(LifeBasis basis)
    {
        var life = new Wire.ColumnLife { MortalityFactor = basis.MortalityFactor, FlatExtraRate = basis.FlatExtraRate };
        Set(basis.FirstAge, age => life.FirstAge = age);
        Set(basis.SelectionAge, age => life.SelectionAge = age);
        Set(basis.FlatExtraYears, years => life.FlatExtraYears = years);
        Set(basis.FirstYear, year => life.FirstYear = year);
        Set(basis.BirthYear, year => life.BirthYear = year);
        foreach (var (table, weight, improvement) in basis.Tables)
        {
            var share = new Wire.ColumnTable
            {
                Table = table.Name,
                Weight = weight,
                ImprovementScale = improvement?.Scale.Name ?? "",
            };
            Set(improvement?.BaseYear, year => share.BaseYear = year);
            life.Tables.Add(share);
        }

        return life;

        static void Set(int? value, Action<int> set)
        {
            if (value is { } given)
            {
                set(given);
            }
        }
    }

    private static TailTable FromWire(Wire.ColumnSet set, double interest)
    {
        if (set.SingleLife is { } one)
        {
            return new(
                new SingleLifeColumns(set.FirstAge, [], [], [], [.. one.D], [.. one.N], [], [], [.. one.M], []),
                interest);
        }

        var two = set.JointLife;
        var columns = new JointLifeColumns(
            set.FirstAge,
            [.. two.D],
            [.. two.N],
            [],
            [.. two.M],
            [],
            [.. two.MFirst],
            [],
            [.. two.MSecond],
            [],
            [.. two.MBoth]);
        return new(columns, interest);
    }
}
