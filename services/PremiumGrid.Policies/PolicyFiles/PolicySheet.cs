using PremiumGrid.Files;

namespace PremiumGrid.Policies.PolicyFiles;

/// <summary>Chooses the sheet of a spreadsheet, or the separator of a text file, that gives a header.</summary>
internal static class PolicySheet
{
    private const string NoHeader =
        "no row names the policy columns; give a header such as table,age,interest,plan,sum";

    /// <summary>The rows from the top, for the caller to dispose.</summary>
    /// <exception cref="InvalidDataException">None has a header, or several have.</exception>
    public static RowSource Choose(RowFile file, string? wanted, FileWarnings warnings)
    {
        if (!file.IsSpreadsheet)
        {
            return file.Readings().Where(rows => PolicyHeader.Find(rows) is not null)
                .Select(rows => rows.Reopen())
                .FirstOrDefault() ?? throw new InvalidDataException(NoHeader);
        }

        var sheets = file.Readings().Select(Describe).ToList();
        var chosen = wanted is null ? Only(sheets, warnings) : Named(sheets, wanted);
        return file.Readings().Skip(chosen.Index).Select(rows => rows.Reopen()).First();
    }

    private static Sheet Describe(RowSource rows, int index)
    {
        var hasHeader = PolicyHeader.Find(rows) is not null;
        return new(index, rows.SheetName, rows.IsHidden, hasHeader, HasCells: rows.Line > 0);
    }

    private static Sheet Named(List<Sheet> sheets, string name)
    {
        var sheet = sheets.Find(sheet => sheet.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new InvalidDataException($"it has no sheet '{name}'; give --sheet one of {List(sheets)}");
        return sheet.HasHeader ? sheet : throw new InvalidDataException($"on the sheet '{sheet.Name}', {NoHeader}");
    }

    private static Sheet Only(List<Sheet> sheets, FileWarnings warnings)
    {
        var headed = sheets.FindAll(sheet => sheet.HasHeader);
        var shown = headed.FindAll(sheet => !sheet.IsHidden);
        var chosen = (shown.Count > 0 ? shown : headed) switch
        {
            [] => throw new InvalidDataException(NoHeader),
            [var only] => only,
            var several => throw new InvalidDataException(
                $"the sheets {List(several)} each have policies; price one at a time with --sheet NAME"),
        };
        if (sheets.FindAll(sheet => sheet.HasCells && sheet != chosen) is { Count: > 0 } others)
        {
            warnings.Add($"only the sheet {List([chosen])} is read, not {List(others)}; choose with --sheet NAME");
        }

        return chosen;
    }

    private static string List(List<Sheet> sheets) =>
        string.Join(", ", sheets.Select(sheet => $"'{sheet.Name}'{(sheet.IsHidden ? " (hidden)" : "")}"));

    private sealed record Sheet(int Index, string Name, bool IsHidden, bool HasHeader, bool HasCells);
}
