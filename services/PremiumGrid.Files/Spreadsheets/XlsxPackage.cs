using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;

namespace PremiumGrid.Files.Spreadsheets;

/// <summary>
/// Opens an xlsx file's package. Some exporters write one that the SDK refuses though its cells are sound, with
/// backslashes in its names or a theme that is listed and missing. Such a file is packed again in memory.
/// </summary>
internal static class XlsxPackage
{
    public static SpreadsheetDocument Open(Stream file)
    {
        SpreadsheetDocument? document = null;
        try
        {
            // The SDK checks a part's links only when they are first asked for.
            document = SpreadsheetDocument.Open(file, isEditable: false);
            if (document.WorkbookPart?.WorksheetParts.Any() == true)
            {
                return document;
            }
        }
        catch (Exception error) when (error is OpenXmlPackageException or InvalidOperationException or FormatException)
        {
            // Packing it again either mends the fault or names it.
        }

        document?.Dispose();
        return Repack(file);
    }

    private static SpreadsheetDocument Repack(Stream file)
    {
        using var zip = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
        var entries = zip.Entries
            .ToLookup(entry => entry.FullName.Replace('\\', '/'), StringComparer.OrdinalIgnoreCase);
        var fed = new HashSet<ZipArchiveEntry>();
        var packed = new MemoryStream();
        using (var document = SpreadsheetDocument.Create(packed, SpreadsheetDocumentType.Workbook))
        {
            var book = document.AddWorkbookPart();
            Feed(book, "xl/workbook.xml");
            using var links = Content("xl/_rels/workbook.xml.rels");
            foreach (var link in XElement.Load(XmlReader.Create(links, CellSheet.SafeXml)).Elements())
            {
                var id = (string?)link.Attribute("Id") ?? "";
                var target = (string?)link.Attribute("Target") ?? "";
                var name = target.StartsWith('/') ? target[1..] : $"xl/{target}";
                switch (((string?)link.Attribute("Type"))?.Split('/')[^1])
                {
                    case "worksheet":
                        Feed(book.AddNewPart<WorksheetPart>(id), name);
                        break;
                    case "sharedStrings" when entries.Contains(name):
                        Feed(book.AddNewPart<SharedStringTablePart>(id), name);
                        break;
                    case "styles" when entries.Contains(name):
                        Feed(book.AddNewPart<WorkbookStylesPart>(id), name);
                        break;
                }
            }
        }

        return SpreadsheetDocument.Open(packed, isEditable: false);

        // Each entry is unpacked once, so that the limit on a file's unpacked size holds.
        Stream Content(string name) => entries[name].FirstOrDefault() is { } entry && fed.Add(entry)
            ? entry.Open()
            : throw new FormatException($"its part {name} is missing or is used twice");

        void Feed(OpenXmlPart part, string name)
        {
            using var content = Content(name);
            part.FeedData(content);
        }
    }
}
