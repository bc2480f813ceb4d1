using System.IO.Compression;
using System.Xml.Linq;

namespace PremiumGrid.Tests.Working;

/// <summary>Recalculates workbooks in a real spreadsheet program.</summary>
internal static class LibreOffice
{
    private static readonly string? Program = Command.Find("soffice", "libreoffice");

    /// <summary>Removes every stored value of a formula, and has each file computed and saved again in place.</summary>
    public static async Task RecalculateAsync(DirectoryInfo folder)
    {
        Assert.SkipWhen(Program is null, "LibreOffice is not on the PATH.");
        var files = folder.GetFiles("*.xlsx").Select(file => file.FullName).ToList();
        files.ForEach(ForgetValues);
        var (profile, output) = (folder.CreateSubdirectory("profile"), folder.CreateSubdirectory("computed"));
        var run = await Command.RunProgramAsync(
            Program,
            [
                $"-env:UserInstallation={new Uri(profile.FullName)}",
                "--headless",
                "--convert-to",
                "xlsx",
                "--outdir",
                output.FullName,
                .. files,
            ]);
        Assert.True(output.GetFiles().Length == files.Count, run.Output + run.Error);
        files.ForEach(file => File.Move(Path.Combine(output.FullName, Path.GetFileName(file)), file, overwrite: true));
    }

    private static void ForgetValues(string path)
    {
        using var archive = ZipFile.Open(path, ZipArchiveMode.Update);
        foreach (var entry in archive.Entries.Where(entry =>
                entry.FullName.StartsWith("xl/worksheets/sheet", StringComparison.Ordinal)))
        {
            using var stream = entry.Open();
            var sheet = XDocument.Load(stream);
            var names = sheet.Root!.Name.Namespace;
            sheet.Descendants(names + "c")
                .Where(cell => cell.Element(names + "f") is not null)
                .Elements(names + "v")
                .Remove();
            stream.SetLength(0);
            sheet.Save(stream, SaveOptions.DisableFormatting);
        }
    }
}
