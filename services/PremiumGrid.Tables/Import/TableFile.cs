using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using PremiumGrid.Actuarial;
using PremiumGrid.Contracts.Tables.V1;
using PremiumGrid.Files;
using PremiumGrid.Tables.Mortality;

namespace PremiumGrid.Tables.Import;

/// <summary>Reads every table in a file, and names it.</summary>
internal static partial class TableFile
{
    private const int MostTables = 2000;
    private const int LongestNamePart = 45;
    private const int LongestText = 600;

    /// <exception cref="RefusalException">The file has no table, or cannot be read at all.</exception>
    public static List<FoundTable> Read(ImportTablesRequest request)
    {
        var problems = new Problems();
        problems.Between("per", request.HasPer ? request.Per : 1, 1, 1e9);
        problems.Whole(
            "column_content",
            (int)request.ColumnContent,
            0,
            request.Column.Length > 0 ? (int)ColumnContent.Survivors : 0);
        problems.Whole("select_key", (int)request.SelectKey, 0, (int)SelectKey.AttainedAge);
        problems.ThrowIfAny();
        var candidates = Candidates(request).Take(MostTables + 1).ToList();
        if (candidates.Count == 0)
        {
            const string Needs = "a column of single ages, not grouped, beside q, p or l";
            throw Candidate.Refuse($"no mortality was found: it needs {Needs}; name the sheet and columns");
        }

        if (candidates.Count > MostTables)
        {
            throw Candidate.Refuse($"it has more than {MostTables} tables; name a sheet or a column");
        }

        var fileName = Path.GetFileName(request.FileName.Replace('\\', '/'));
        var source = new TableSource
        {
            FileName = Brief(fileName),
            Sha256 = Convert.ToHexStringLower(SHA256.HashData(request.Content.Span)),
        };
        var (found, taken, renamed) = (new List<FoundTable>(), new HashSet<string>(), new HashSet<string>());
        foreach (var candidate in candidates)
        {
            var fromFile = candidate.Name is { } own
                ? Slug(own, 100)
                : Slug(Path.GetFileNameWithoutExtension(fileName), LongestNamePart);
            var label = candidates.Count > 1 ? Slug(candidate.Label, LongestNamePart) : "";
            var plain = Unique(fromFile.Length > 0 ? fromFile : "table", label, taken);
            var name = request.Name.Length > 0 ? Unique(request.Name.ToLowerInvariant(), label, renamed) : plain;

            // A table may be picked by the name that it was listed under, with or without a name of the user's.
            if (request.Pick.Length == 0 || request.Pick == name)
            {
                found.Add(Read(candidate, name, request.End, source));
            }
            else if (request.Pick == plain)
            {
                found.Add(Read(candidate, request.Name, request.End, source));
            }
        }

        return found.Count > 0
            ? found
            : throw new RefusalException(
                "pick",
                $"'{Brief(request.Pick)}' is not in the file; it has {Brief(string.Join(", ", taken))}");
    }

    public static string Brief(string text) =>
        string.Concat(
            text.EnumerateRunes().Take(LongestText).Select(rune => Rune.IsControl(rune) ? " " : rune.ToString()));

    private static IEnumerable<Candidate> Candidates(ImportTablesRequest request)
    {
        if (request.Content.Length > CellSheet.MostBytes)
        {
            throw Candidate.Refuse($"it has {request.Content.Length:N0} bytes; a table file is limited to 32 MB");
        }

        var bytes = request.Content.ToByteArray();
        if (SoaReader.IsXml(bytes))
        {
            return SoaReader.ReadXml(bytes).Candidates(request);
        }

        try
        {
            return CellSheet.Read(bytes)
                .Where(sheet =>
                    request.Sheet.Length == 0 || sheet.Name.Equals(request.Sheet, StringComparison.OrdinalIgnoreCase))
                .SelectMany(sheet =>
                    SoaReader.ReadExport(sheet)?.Candidates(request)
                    ?? AgeBlock
                        .In(sheet, request.AgeColumn)
                        .SelectMany(block => new BlockReader(block, request).Candidates()));
        }
        catch (InvalidDataException error)
        {
            throw Candidate.Refuse($"{error.Message}");
        }
    }

    private static FoundTable Read(Candidate candidate, string name, TableEnd end, TableSource source)
    {
        var notes = new List<string>();
        try
        {
            var content = candidate.Read(notes);
            (content.Name, content.Description) = (name, Brief(candidate.Description));
            content.End = end == default || content.Rates?.ScaleRows.Count > 0 ? content.End : end;
            var table = TableVersions.From(content);
            table.Source = source;
            notes.AddRange(table.End == TableEnd.Open ? [$"open: a rate of 1 is assumed at age {table.LastAge}"] : []);
            return new() { Name = name, Table = table, Notes = { notes } };
        }
        catch (RefusalException refusal)
        {
            return new() { Name = name, Error = Brief(refusal.Message.Replace("content: ", "")) };
        }
    }

    private static string Unique(string stem, string label, HashSet<string> taken)
    {
        var wanted = label.Length > 0 ? $"{stem}-{label}" : stem;
        return Enumerable.Range(1, MostTables).Select(n => n == 1 ? wanted : $"{wanted}-{n}").First(taken.Add);
    }

    private static string Slug(string text, int longest)
    {
        var slug = NotInName()
            .Replace(text.ToLowerInvariant().Replace("ä", "ae").Replace("ö", "oe").Replace("ü", "ue"), "-")
            .TrimStart('-', '_', '.');
        return slug[..Math.Min(slug.Length, longest)].TrimEnd('-', '.');
    }

    [GeneratedRegex("[^a-z0-9_.]+")]
    private static partial Regex NotInName();
}
