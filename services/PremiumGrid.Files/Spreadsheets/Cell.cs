using System.Globalization;

namespace PremiumGrid.Files.Spreadsheets;

/// <summary>A spreadsheet's cell, as trimmed text. A fault says why it has no value that can be used.</summary>
internal readonly record struct Cell(string Text, CellKind Kind = CellKind.Text, string? Fault = null)
{
    public static Cell Empty { get; } = new("");

    /// <summary>How many rows it reaches below its own, when it is merged.</summary>
    public int RowsBelow { get; init; }

    /// <summary>How many columns it reaches to the right of its own, when it is merged.</summary>
    public int ColumnsRight { get; init; }

    public bool IsEmpty => Text.Length == 0 && Fault is null;

    public static Cell Of(double number, CellKind kind = CellKind.Number) =>
        new(number.ToString(CultureInfo.InvariantCulture), kind);

    public static Cell Of(bool truth) => new(truth.ToString());

    public static Cell Of(DateOnly date) => new(date.ToString("O", CultureInfo.InvariantCulture), CellKind.Date);

    /// <summary>From an ISO date, with or without a time of day.</summary>
    public static Cell OfIsoDate(string text) =>
        DateOnly.TryParseExact(text.Split('T')[0], "O", CultureInfo.InvariantCulture, default, out var date)
            ? Of(date)
            : new(text);

    public static Cell Error(string text) =>
        new(text, Fault: $"the cell holds the error {text}; correct its formula, or give a value");

    public static Cell Uncalculated(string formula) => new(
        $"={formula}",
        Fault: "the cell's formula was never calculated; recalculate the file in a spreadsheet program and save it");
}
