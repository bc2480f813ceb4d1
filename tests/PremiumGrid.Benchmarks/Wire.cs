using System.Buffers.Binary;
using System.Diagnostics;
using Google.Protobuf;
using Grpc.Core;
using Grpc.Net.Client;
using PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Benchmarks;

internal sealed class EmptyApi : Baseline.Baseline.BaselineBase
{
    public override Task<Baseline.Empty> Nothing(Baseline.Empty request, ServerCallContext context) =>
        Task.FromResult(request);
}

/// <summary>The client's side of the measurements over loopback.</summary>
internal static class Wire
{
    private const int Rows = 8192;
    private const int Messages = 3000;

    private static QuoteRequest Endowment => new()
    {
        Policy = new()
        {
            Lives = { new Life { Table = "sult", Age = 40 } },
            Benefits = { new Benefit { Plan = Plan.Endowment, Sum = 100_000, TermYears = 20 } },
            Basis = new() { InterestRate = 0.05 },
        },
    };

    /// <summary>One quote's request body, for h2load.</summary>
    public static byte[] FramedQuote()
    {
        byte[] framed = [0, 0, 0, 0, 0, .. Endowment.ToByteArray()];
        BinaryPrimitives.WriteInt32BigEndian(framed.AsSpan(1), framed.Length - 5);
        return framed;
    }

    /// <summary>Policies a second on one stream, after a first pass to warm both ends.</summary>
    public static async Task<double> StreamRateAsync(string address)
    {
        var random = new Random(1);
        var batch = new Batch
        {
            Template = Endowment,
            Ages = { new AgeColumn { Values = { Enumerable.Range(0, Rows).Select(_ => random.Next(20, 71)) } } },
            TermYears = { Enumerable.Range(0, Rows).Select(_ => random.Next(5, 41)) },
            Sums = { Enumerable.Range(0, Rows).Select(_ => 1000.0 * random.Next(10, 500)) },
        };
        using var channel = GrpcChannel.ForAddress(address);
        await PassAsync();
        return await PassAsync();

        async Task<double> PassAsync()
        {
            var clock = Stopwatch.StartNew();
            using var call = new PricingService.PricingServiceClient(channel).PriceBatches();
            var sending = Task.Run(async () =>
            {
                for (var i = 0; i < Messages; i++)
                {
                    await call.RequestStream.WriteAsync(new() { Batches = { batch } });
                }

                await call.RequestStream.CompleteAsync();
            });
            var priced = 0L;
            await foreach (var answer in call.ResponseStream.ReadAllAsync())
            {
                priced += answer.Results.Sum(result => result.Rows.AnnualPremiums.Count - result.Rows.Errors.Count);
            }

            await sending;
            return priced / clock.Elapsed.TotalSeconds;
        }
    }
}
