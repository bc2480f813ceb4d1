using System.CommandLine;
using Grpc.Core;
using PremiumGrid.Cli.Connection;
using PremiumGrid.Cli.Output;
using PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Cli.Commands;

internal static class ConvertCommand
{
    private const string Help = """
        Give A, ä and P for a sum of 1 from any one of them, and Laundy's instalment, with no table.
          premiumgrid convert --interest 3% --annual-premium 0.041 --frequency 2
        """;

    public static Command Create()
    {
        var (single, annuity) = (Flags.Text("single-premium", "A."), Flags.Text("annuity-due", "ä."));
        var (annual, frequency) = (
            Flags.Text("annual-premium", "P."),
            Flags.Text("frequency", "Instalments a year. Default: 1."));
        var command = new Command("convert", Help)
        {
            Flags.Interest,
            single,
            annuity,
            annual,
            frequency,
            Sheet.FormatOption,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            ConvertRequest request = (
                parsed.Read(single, Input.Rate),
                parsed.Read(annuity, Input.Number),
                parsed.Read(annual, Input.Rate)) switch
            {
                ({ } value, null, null) => new() { SinglePremium = value },
                (null, { } value, null) => new() { AnnuityDue = value },
                (null, null, { } value) => new() { AnnualPremium = value },
                _ => throw new InputException(
                    "convert",
                    "give exactly one of --single-premium, --annuity-due and --annual-premium"),
            };
            (request.InterestRate, request.Frequency) = (
                parsed.Read(Flags.Interest, Input.Rate) ?? 0,
                parsed.Read(frequency, Input.Whole) ?? 1);
            await using var services = await Services.ConnectAsync(parsed);
            try
            {
                var values = await services.Pricing.ConvertAsync(request, cancellationToken: cancellation);
                Sheet.Write(
                    parsed,
                    values,
                    ["single_premium", "annuity_due", "annual_premium", "instalment"],
                    [[values.SinglePremium, values.AnnuityDue, values.AnnualPremium, values.Instalment]]);
                return 0;
            }
            catch (RpcException error)
            {
                return Failure.Report(error, Flags.Describe);
            }
        });
        return command;
    }
}
