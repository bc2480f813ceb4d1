namespace PremiumGrid.Tests.Files;

/// <summary>
/// Small files of invented policies. The three named awkward are one workbook as LibreOffice saves it: it counts dates
/// from 1904, and has a sheet of notes, a sheet of policies under a title, and a hidden sheet.
/// </summary>
internal static class Fixture
{
    public static string Named(string name) =>
        Path.Combine(Command.Repository, "tests", "PremiumGrid.Tests", "Files", "Fixtures", name);
}
