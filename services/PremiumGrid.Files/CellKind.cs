namespace PremiumGrid.Files;

/// <summary>What a cell holds. A text file's cells are all text.</summary>
public enum CellKind
{
    /// <summary>As it was typed, so a number or a date in it is in the user's own spelling.</summary>
    Text,

    /// <summary>A spreadsheet's number, written with a decimal point.</summary>
    Number,

    /// <summary>A number that is shown as a percentage, written as the fraction.</summary>
    Percent,

    /// <summary>A spreadsheet's date, written as YYYY-MM-DD.</summary>
    Date,
}
