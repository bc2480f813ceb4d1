namespace PremiumGrid.Cli.Output;

/// <summary>Prints a grid for people.</summary>
internal static class MatrixReport
{
    private const int MostNotesPrinted = 10;

    public static void Print(LabelledAxis[] axes, GridFigures figures, IEnumerable<Answer> answers)
    {
        foreach (var matrix in answers.SelectMany(new MatrixLayout(axes, figures).Add))
        {
            Console.WriteLine(Sheet.Printable(matrix.Title));
            Sheet.Align(matrix.Header, matrix.Rows);
            if (matrix.Figure == figures.Shown[^1])
            {
                PrintNotes(matrix.Notes);
            }
        }

        if (figures.Omission is { } omission)
        {
            Failure.Report($"warning: {omission}", 0);
        }
    }

    private static void PrintNotes(MatrixNote[] notes)
    {
        foreach (var note in notes.Take(MostNotesPrinted))
        {
            Failure.Report($"at {string.Join(", ", note.At)}: {note.Text}", 0);
        }

        if (notes.Length > MostNotesPrinted)
        {
            Failure.Report($"and {notes.Length - MostNotesPrinted} more; --format csv gives them all", 0);
        }
    }
}
