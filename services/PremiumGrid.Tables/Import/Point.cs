namespace PremiumGrid.Tables.Import;

/// <summary>One figure against an age; null for a blank, which is never 0.</summary>
/// <param name="Age">The age.</param>
/// <param name="Value">The figure.</param>
/// <param name="Where">Its row or key, for messages.</param>
internal readonly record struct Point(int Age, double? Value, string Where)
{
    /// <summary>Whether the row is for several ages, such as this age and over.</summary>
    public bool IsInterval { get; init; }

    /// <summary>Whether the cell is a percentage, and so the figure is a fraction already.</summary>
    public bool IsPercent { get; init; }

    /// <summary>The cell, when it is not a plain number: a marked figure, or a word such as NA.</summary>
    public string Text { get; init; } = "";

    /// <summary>Why a cell that was meant as a figure or an age cannot be read.</summary>
    public string? Fault { get; init; }
}
