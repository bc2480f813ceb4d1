using PremiumGrid.Cli.Output;

namespace PremiumGrid.Cli.Portfolios;

/// <summary>The yearly premiums over a grid's last two axes, for one value of each of the others.</summary>
/// <param name="Title">Those values by name, and the table versions used.</param>
/// <param name="Header">The two axes' names, then the values across.</param>
/// <param name="Rows">Each value down, then its premiums; "-" for a refused cell.</param>
/// <param name="Notes">Each cell's error or warning.</param>
internal sealed record Matrix(string Title, string[] Header, object?[][] Rows, string[] Notes)
{
    private const int MostNotesPrinted = 10;

    public static IEnumerable<Matrix> Of(GridAxis[] axes, IEnumerable<(string[] At, Answer Answer)> grid)
    {
        var (down, across) = (Math.Max(0, axes.Length - 2), axes.Length > 1 ? axes[^1].Count : 1);
        foreach (var cells in grid.Chunk(axes[down].Count * across))
        {
            var others = string.Concat(axes[..down].Select((axis, i) => $", {axis.Name} {cells[0].At[i]}"));
            var tables = string.Join(", ", cells.Select(cell => cell.Answer.Tables).OfType<string>().Distinct());
            string[] header = axes.Length > 1
                ? [$"{axes[down].Name} \\ {axes[^1].Name}", .. cells[..across].Select(cell => cell.At[^1])]
                : [axes[0].Name, "premium"];
            var rows = cells.Chunk(across).Select(line => (object?[])[line[0].At[down], .. line.Select(Figure)]);
            var notes = cells.Where(cell => (cell.Answer.Error ?? cell.Answer.Warning) is { Length: > 0 })
                .Select(cell => $"at {string.Join(", ", cell.At)}: {cell.Answer.Error ?? cell.Answer.Warning}");
            yield return new($"Yearly premium{others} ({tables})", header, [.. rows], [.. notes]);
        }
    }

    private static object Figure((string[] At, Answer Answer) cell) =>
        cell.Answer.Error is null ? cell.Answer.AnnualPremium : "-";

    public void Print()
    {
        Console.WriteLine(Sheet.Printable(Title));
        Sheet.Align(Header, Rows);
        foreach (var note in Notes.Take(MostNotesPrinted))
        {
            Failure.Report(note, 0);
        }

        if (Notes.Length > MostNotesPrinted)
        {
            Failure.Report($"and {Notes.Length - MostNotesPrinted} more; --format csv gives them all", 0);
        }
    }
}
