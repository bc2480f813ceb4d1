using System.Runtime.InteropServices;
using Google.Protobuf.Collections;
using PremiumGrid.Actuarial;
using PremiumGrid.Actuarial.Premiums;
using PremiumGrid.Pricing.Catalogue;
using PremiumGrid.Pricing.Quotes;
using PremiumGrid.Pricing.Requests;
using Wire = PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Pricing.Portfolios;

/// <summary>What a row has besides its two premiums.</summary>
internal sealed record RowDetail(Wire.QuoteResponse? Quote, Wire.FieldError[] Errors);

/// <summary>
/// Prices a run of one batch's rows. Each is a single quote, unless a <see cref="LevelPricer"/> made from earlier rows'
/// quotes can price it, so every check and message is the single quote's.
/// </summary>
internal sealed class BatchPricer
{
    public const double Refused = -1;

    /// <summary>
    /// Rows priced together: enough to fetch their columns at once, and few enough to hold in memory.
    /// </summary>
    public const int BlockRows = 8192;

    private const int QuotedRowsInPart = 512;
    private const int FewestForLevelPricer = 16;

    private readonly Wire.Batch _batch;
    private readonly Wire.QuoteRequest _request;
    private readonly (int[] First, int[] Second, int[] Terms, int[] PayYears, double[] Sums) _packed;
    private readonly Dictionary<double, LevelPricer?> _byInterest = [];
    private readonly bool _premiumsOnly;
    private bool _isPriced;

    public BatchPricer(Wire.Batch batch, int firstRow, int count)
    {
        (_batch, FirstRow) = (batch, firstRow);
        _request = batch.Template?.Clone() ?? new();
        _premiumsOnly = !batch.FullQuotes && batch.DurationYears.Count == 0 && AsksOnlyPremiums(_request);
        (Singles, Annuals) = (new double[count], new double[count]);
        _packed = (
            Slice(batch.Ages.ElementAtOrDefault(0)?.Values),
            Slice(batch.Ages.ElementAtOrDefault(1)?.Values),
            Slice(batch.TermYears),
            Slice(batch.PayYears),
            Slice(batch.Sums));

        T[] Slice<T>(RepeatedField<T>? values)
        {
            if (values?.Count > count)
            {
                return [.. values.Skip(firstRow).Take(count)];
            }

            var all = new T[values?.Count ?? 0];
            values?.CopyTo(all, 0);
            return all;
        }
    }

    public int FirstRow { get; }

    public double[] Singles { get; }

    public double[] Annuals { get; }

    /// <summary>By row; absent for a row with a level premium and nothing else to say.</summary>
    public Dictionary<int, RowDetail> Details { get; } = [];

    public Wire.Provenance? Provenance { get; private set; }

    public bool FullQuotes => _batch.FullQuotes;

    public int Frequency => _request.Policy?.Premium is { HasFrequency: true } premium ? premium.Frequency : 1;

    /// <exception cref="Grpc.Core.RpcException">The arrays differ in length.</exception>
    public static int CountRows(Wire.Batch batch, int index)
    {
        int[] lengths =
        [
            .. batch.Ages.Select(ages => ages.Values.Count), batch.TermYears.Count, batch.PayYears.Count,
            batch.Sums.Count, batch.InterestRates.Count, batch.DurationYears.Count,
        ];
        var rows = lengths.Max();
        var odd = Array.Find(lengths, length => length != 0 && length != rows);
        return odd == 0 && batch.Ages.Count <= Limits.MaxLives
            ? Math.Max(1, rows)
            : throw new[] { new Problem($"batches[{index}]", Describe()) }.ToRpcException();

        string Describe() => odd == 0
            ? $"it has {batch.Ages.Count} age arrays; give at most {Limits.MaxLives}"
            : $"one array has {rows} values and another {odd}; give one for each row, or none";
    }

    /// <summary>
    /// The most rows to give one pricer. Rows that must each be quoted are split up, to share the cores; level rows
    /// stay together, to share what they learn.
    /// </summary>
    public static int RowsInPart(Wire.QuoteRequest? template, bool needsMore) =>
        needsMore || !AsksOnlyPremiums(template)
        || template?.Policy is { Basis.Expenses: not null } or { Premium.PatternCase: not 0 } or { Lives.Count: > 2 }
            ? QuotedRowsInPart
            : BlockRows;

    /// <summary>
    /// Prices them on every core, with one round trip for the tables they lack and one for the columns.
    /// </summary>
    public static async Task PriceAsync(IReadOnlyList<BatchPricer> batches, CallScope scope)
    {
        var options = new ParallelOptions
        {
            CancellationToken = scope.Cancellation,
            MaxDegreeOfParallelism = Environment.ProcessorCount,
        };
        while (true)
        {
            Parallel.ForEach(batches.Where(batch => !batch._isPriced), options, batch =>
                batch._isPriced = batch.TryPrice(scope));
            if (batches.All(batch => batch._isPriced))
            {
                break;
            }

            await scope.FetchMissingAsync();
        }

        scope.Release();
    }

    private static bool AsksOnlyPremiums(Wire.QuoteRequest? request) =>
        request is null or { Explain: false, CashFlows: false, Valuation: null, Risk: null, ProfitTest: null };

    /// <summary>False when some row needs what the scope has still to fetch.</summary>
    private bool TryPrice(CallScope scope)
    {
        var rows = new LevelRows
        {
            FirstAges = _packed.First,
            SecondAges = _packed.Second,
            TermYears = _packed.Terms,
            PayYears = _packed.PayYears,
            Sums = _packed.Sums,
            SinglePremiums = Singles,
            AnnualPremiums = Annuals,
        };
        var complete = true;
        for (var row = 0; row < Singles.Length;)
        {
            var end = _batch.InterestRates.Count > 0 ? row + 1 : Singles.Length;
            row = _byInterest.GetValueOrDefault(InterestKey(row))?.Run(rows, row, end) ?? row;
            if (row < end)
            {
                scope.Cancellation.ThrowIfCancellationRequested();
                complete &= TryQuote(row++, scope);
            }
        }

        return complete;
    }

    private double InterestKey(int row) => _batch.InterestRates.Count > 0 ? _batch.InterestRates[FirstRow + row] : 0;

    private bool TryQuote(int row, CallScope scope)
    {
        try
        {
            Fill(FirstRow + row);
            ResolvedRequest? resolved;
            lock (scope)
            {
                resolved = ResolvedRequest.TryResolve(_request, scope);
            }

            if (resolved is null)
            {
                return false;
            }

            var quote = Quote.Solve(resolved.Policy, resolved.Basis);
            var isCautioned = resolved.Cautions.Count > 0;
            if (!_premiumsOnly || quote.Stages.Count > 1 || quote.Warnings.Count > 0 || isCautioned)
            {
                Details[row] = new(QuoteWriter.Write(resolved, quote), []);
            }

            (Singles[row], Annuals[row]) = (quote.SinglePremium, quote.AnnualPremium);
            Provenance ??= QuoteWriter.Provenance(resolved);
            if (_premiumsOnly && !isCautioned && Singles.Length >= FewestForLevelPricer && resolved.Lives.Length <= 2)
            {
                Teach(row, resolved, quote);
            }
        }
        catch (RefusalException refusal)
        {
            (Singles[row], Annuals[row], Details[row]) = (Refused, Refused, new(null, refusal.ToFieldErrors()));
        }

        return true;
    }

    private void Teach(int row, ResolvedRequest resolved, Quote quote)
    {
        var ages = (resolved.Lives[0].Age, resolved.Lives[^1].Age);
        ref var pricer = ref CollectionsMarshal.GetValueRefOrAddDefault(_byInterest, InterestKey(row), out var seen);

        // A rate that only one row uses is not worth a pricer.
        if (seen || _batch.InterestRates.Count == 0)
        {
            pricer ??= LevelPricer.Like(quote, ages, resolved.Lives.All(life => life.ToBasis().FirstAge is null));
            pricer?.Learn(quote.Basis, ages);
        }
    }

    private void Fill(int row)
    {
        var policy = _request.Policy ??= new();
        for (var life = 0; life < _batch.Ages.Count; life++)
        {
            if (_batch.Ages[life].Values is { Count: > 0 } ages)
            {
                policy.LifeAt(life).Age = ages[row];
            }
        }

        if (_batch.TermYears.Count > 0)
        {
            policy.FirstBenefit().TermYears = _batch.TermYears[row];
        }

        if (_batch.Sums.Count > 0)
        {
            policy.FirstBenefit().Sum = _batch.Sums[row];
        }

        if (_batch.PayYears.Count > 0)
        {
            (policy.Premium ??= new()).PayYears = _batch.PayYears[row];
        }

        if (_batch.InterestRates.Count > 0)
        {
            (policy.Basis ??= new()).InterestRate = _batch.InterestRates[row];
        }

        if (_batch.DurationYears.Count > 0)
        {
            (_request.Valuation ??= new()).DurationYears = _batch.DurationYears[row];
        }
    }
}
