using PremiumGrid.Contracts.Tables.V1;

namespace PremiumGrid.Cli.Output;

/// <summary>Tells people what a table is, and what is doubted about it.</summary>
internal static class TableReport
{
    public static void Found(FoundTable found, string progress)
    {
        var table = found.Table;
        var years = table.Rates?.Years is [var first, ..] all ? $", years {first.Year} to {all[^1].Year}" : "";
        var basis = table.AgeBasis == default ? "" : $" {CellText.Word(table.AgeBasis).Replace('-', ' ')}";
        string[] facts =
        [
            $"{CellText.Word(table.Kind)}, ages {table.FirstAge} to {table.LastAge}{basis}{years}",
            .. table.Description.Length > 0 ? [$"\"{table.Description}\""] : (string[])[],
            .. found.Notes,
        ];
        var outcome = found.Stored ? $"stored {table.Version}" : $"found {table.Name}";
        Console.WriteLine(Sheet.Printable($"{progress}{outcome}: {string.Join("; ", facts)}"));
        Doubts(table, progress);
    }

    /// <summary>Warns of each doubt on standard error.</summary>
    public static void Doubts(Table table, string progress)
    {
        foreach (var doubt in table.Review?.Doubts ?? [])
        {
            Console.Error.WriteLine(
                Sheet.Printable($"{progress}warning: {table.Name} is in doubt: {doubt.Suspicion}; {doubt.Remedy}"));
        }
    }

    public static void Review(ReviewTableResponse review)
    {
        var doubts = review.Results.Count(result => result is { Doubt: not null, Accepted: false });
        var verdict = review.Results.Count == 0 ? "too few different rates to judge"
            : doubts == 0 ? "nothing is in doubt"
            : $"{doubts} in doubt";
        Console.WriteLine($"{review.Version}: {verdict}");
        foreach (var result in review.Results)
        {
            var remedy = result.Accepted ? "" : $"; {result.Doubt?.Remedy}";
            var detail = result.Doubt is null ? "" : $": {result.Doubt.Suspicion}{remedy}";
            Console.WriteLine(Sheet.Printable($"  {CellText.Word(result.Kind),-10}  {Outcome(result)}{detail}"));
        }
    }

    public static string Outcome(ReviewResult result) =>
        result.Doubt is null ? "passed" : result.Accepted ? "accepted" : "doubted";
}
