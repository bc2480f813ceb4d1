using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using Grpc.Core;
using PremiumGrid.Cli.Connection;
using PremiumGrid.Cli.Output;
using PremiumGrid.Cli.Policies;
using PremiumGrid.Cli.Portfolios;
using PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Cli.Commands;

internal static class GridCommand
{
    private const string Help = """
        Price every combination of some flags' values, given as first..last, first..last:step or a list a,b,c.
        Axes: table, age, mortality-factor, age-shift and flat-extra of any life; term, pay-years, interest, frequency, sum.
          premiumgrid grid --table sult --interest 5% --plan term --sum 1000 --age 20..70:10 --term 10,20,30
        """;

    public static Command Create(string[] args)
    {
        var command = new Command("grid", Help) { Sheet.FormatOption };
        var flags = new PolicyFlags(command, args);
        command.SetAction(async (parsed, cancellation) =>
        {
            var cells = flags.Given(parsed);
            GridAxis[] axes = [.. cells.Select(cell => GridAxis.Read(cell.Column, cell.Text)).OfType<GridAxis>().OrderBy(axis => axis.Rank)];
            if (axes.Length == 0)
            {
                throw new InputException("grid", "no flag has several values; give a range such as --age 20..70");
            }

            var columns = new AnswerColumns(cells.Select(cell => cell.Column));
            var template = RequestBuilder.Build(
                [.. cells.Select(cell => (cell.Column, axes.FirstOrDefault(axis => axis.Name == cell.Column.Name)?.Label(0) ?? cell.Text))]);
            await using var services = await Services.ConnectAsync(parsed);
            using var call = services.Pricing.PriceGrid(
                new() { Template = template, Axes = { axes.Select(axis => axis.Wire) }, FullQuotes = columns.NeedsFullQuotes },
                cancellationToken: cancellation);
            var refused = 0;
            var grid = Cells(call.ResponseStream, axes, cancellation).ToBlockingEnumerable(cancellation).Select(cell =>
            {
                refused += cell.Answer.Error is null ? 0 : 1;
                return cell;
            });
            switch (parsed.GetValue(Sheet.FormatOption))
            {
                case Format.Csv:
                    WriteCsv(axes, columns, grid);
                    break;
                case Format.Json:
                    WriteJson(axes, grid);
                    break;
                default:
                    WriteMatrices(axes, grid);
                    break;
            }

            return refused == 0 ? 0 : Failure.Report($"cells refused: {refused}", Failure.Refused);
        });
        return command;
    }

    private static async IAsyncEnumerable<(string[] At, Answer Answer)> Cells(
        IAsyncStreamReader<PriceGridResponse> stream,
        GridAxis[] axes,
        [System.Runtime.CompilerServices.EnumeratorCancellation] CancellationToken cancellation)
    {
        await foreach (var response in stream.ReadAllAsync(cancellation))
        {
            var answers = new Answer[response.Cells.SinglePremiums.Count];
            Answer.Unpack(response.Cells, answers, row => row);
            for (var row = 0; row < answers.Length; row++)
            {
                var at = new string[axes.Length];
                for (int i = axes.Length - 1, rest = response.Cells.FirstRow + row; i >= 0; rest /= axes[i--].Count)
                {
                    at[i] = axes[i].Label(rest % axes[i].Count);
                }

                yield return (at, answers[row]);
            }
        }
    }

    private static void WriteCsv(GridAxis[] axes, AnswerColumns columns, IEnumerable<(string[] At, Answer Answer)> grid)
    {
        using var csv = new CsvWriter();
        csv.WriteRows([[.. axes.Select(axis => axis.Name), .. columns.Header]]);
        foreach (var (at, answer) in grid)
        {
            Array.ForEach(at, label => csv.Text(label));
            columns.Write(csv, answer);
        }
    }

    private static void WriteJson(GridAxis[] axes, IEnumerable<(string[] At, Answer Answer)> grid)
    {
        using var output = Console.OpenStandardOutput();
        JsonSerializer.Serialize(output, grid.Select(cell =>
        {
            var row = axes.Zip(cell.At).ToDictionary(pair => pair.First.Name, object? (pair) =>
                pair.First.Wire.Field == AxisField.Table ? pair.Second : double.Parse(pair.Second, CultureInfo.InvariantCulture));
            var (single, annual, instalment, stages, reserve, tables, warning, error, _) = cell.Answer;
            if (error is null)
            {
                (row["single_premium"], row["annual_premium"], row["instalment"]) = (single, annual, instalment);
                (row["stage_premiums"], row["reserve"], row["tables"]) = (stages ?? [annual], reserve, tables?.Split('|'));
            }

            (row["warning"], row["error"]) = (warning, error);
            return row;
        }));
        output.Write("\n"u8);
    }

    /// <summary>The last two axes as a matrix of yearly premiums, once for each value of the others.</summary>
    private static void WriteMatrices(GridAxis[] axes, IEnumerable<(string[] At, Answer Answer)> grid)
    {
        const int MostNotes = 10;
        var (down, across) = (Math.Max(0, axes.Length - 2), axes.Length > 1 ? axes[^1].Count : 1);
        foreach (var matrix in grid.Chunk(axes[down].Count * across))
        {
            var fixedAt = axes[..down].Select((axis, i) => $", {axis.Name} {matrix[0].At[i]}");
            var tables = string.Join(", ", matrix.Select(cell => cell.Answer.Tables).OfType<string>().Distinct());
            Console.WriteLine(Sheet.Printable($"Yearly premium{string.Concat(fixedAt)} ({tables})"));
            string[] header = axes.Length > 1
                ? [$"{axes[down].Name} \\ {axes[^1].Name}", .. matrix[..across].Select(cell => cell.At[^1])]
                : [axes[0].Name, "premium"];
            Sheet.Align(header, matrix.Chunk(across).Select(line => (object?[])
                [line[0].At[down], .. line.Select(cell => cell.Answer.Error is null ? cell.Answer.AnnualPremium : (object)"-")]));
            var notes = matrix.Where(cell => (cell.Answer.Error ?? cell.Answer.Warning) is { Length: > 0 }).ToList();
            notes.Take(MostNotes).ToList().ForEach(
                cell => Failure.Report($"at {string.Join(", ", cell.At)}: {cell.Answer.Error ?? cell.Answer.Warning}", 0));
            if (notes.Count > MostNotes)
            {
                Failure.Report($"and {notes.Count - MostNotes} more; --format csv gives them all", 0);
            }
        }
    }
}
