using System.CommandLine;
using Grpc.Core;
using PremiumGrid.Cli.Connection;
using PremiumGrid.Cli.Output;
using PremiumGrid.Contracts.Tables.V1;

namespace PremiumGrid.Cli.Commands;

internal static class ElementsCommand
{
    private const string Help = """
        Show Oakes's elementary values for lives x and y: each year's, and their sums from the first year.
          premiumgrid elements --table carlisle --interest 3% --age 95 --age2 90 --logarithms
          premiumgrid elements --table carlisle --interest 3% --age 30 --age2 35 --other-interest 4%
        """;

    private static readonly string[] Names = ["Ex", "Ey", "Exy", "Ax", "Ay", "A1xy", "A1yx"];

    public static Command Create()
    {
        var (age, age2) = (
            Flags.Text("age", "The age of x.", required: true),
            Flags.Text("age2", "The age of y.", required: true));
        var other = Flags.Text("other-interest", "Pass the values to this rate, and show the subtractions.");
        var logarithms = new Option<bool>("--logarithms") { Description = "Show logarithms, plus 10 when negative." };
        var command = new Command("elements", Help)
        {
            Flags.Table,
            Flags.Interest,
            age,
            Flags.Table2,
            age2,
            Flags.IssueYear,
            other,
            logarithms,
            Sheet.FormatOption,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var request = new ComputeElementsRequest
            {
                Table = parsed.GetRequiredValue(Flags.Table),
                SecondTable = parsed.GetValue(Flags.Table2) ?? "",
                Age = parsed.Read(age, Input.Whole) ?? 0,
                SecondAge = parsed.Read(age2, Input.Whole) ?? 0,
                InterestRate = parsed.Read(Flags.Interest, Input.Rate) ?? 0,
                Logarithms = parsed.GetValue(logarithms),
            };
            if (parsed.Read(other, Input.Rate) is { } rate)
            {
                request.OtherInterestRate = rate;
            }

            if (parsed.Read(Flags.IssueYear, Input.Whole) is { } year)
            {
                request.IssueYear = year;
            }

            await using var services = await Services.ConnectAsync(parsed);
            try
            {
                var answer = await services.Tables.ComputeElementsAsync(request, cancellationToken: cancellation);
                Write(parsed, answer);
                var used = await services.Tables.ResolveTablesAsync(
                    new() { Names = { answer.Tables.Distinct() } },
                    cancellationToken: cancellation);
                used.Results.ToList().ForEach(result => TableReport.Doubts(result.Table, ""));
                return 0;
            }
            catch (RpcException error)
            {
                return Failure.Report(error, Flags.Describe);
            }
        });
        return command;
    }

    /// <summary>One table for programs; for people, one for each part.</summary>
    private static void Write(ParseResult parsed, ComputeElementsResponse answer)
    {
        (string Prefix, string Title, Func<ElementYear, Elements?> Read)[] all =
        [
            ("", "Single years", year => year.Yearly),
            ("sum_", "Temporary", year => year.Accumulated),
            ("subtract_", "Subtract from single years", year => year.YearlySubtraction),
            ("subtract_sum_", "Subtract from temporary", year => year.AccumulatedSubtraction),
            ("other_", "Single years at the other rate", year => year.YearlyAtOtherRate),
            ("other_sum_", "Temporary at the other rate", year => year.AccumulatedAtOtherRate),
        ];
        var parts = Array.FindAll(all, part => part.Read(answer.Years[0]) is not null);
        var isTable = parsed.GetValue(Sheet.FormatOption) == Format.Table;
        foreach (var group in isTable ? parts.Chunk(1) : [parts])
        {
            var ratios = group[0].Prefix.Length == 0 ? 2 : 0;
            Console.Write(isTable ? $"{(ratios > 0 ? "" : "\n")}{group[0].Title}\n" : "");
            string[] links = ["dx/lx+1", "ly+1/2/ly"];
            string[] header =
            [
                "year",
                .. group.SelectMany(part => Names.Select(name => part.Prefix + name)),
                .. links[..ratios],
            ];
            Sheet.Write(parsed, answer, header, answer.Years.Select(year =>
            {
                object?[] steps =
                [
                    year.HasDeathsPerSurvivor ? year.DeathsPerSurvivor : null,
                    year.HasMidYearSurvival ? year.MidYearSurvival : null,
                ];
                return (object?[])
                    [year.Year, .. group.SelectMany(part => Values(part.Read(year)!)), .. steps[..ratios]];
            }));
        }
    }

    private static IEnumerable<object?> Values(Elements elements) => Elements.Descriptor.Fields.InFieldNumberOrder()
        .Select(field => field.Accessor.HasValue(elements) ? field.Accessor.GetValue(elements) : null);
}
