using System.Text;
using nietras.SeparatedValues;
using PremiumGrid.Cli.Policies;
using PremiumGrid.Files;

namespace PremiumGrid.Cli.Portfolios;

/// <summary>
/// Opens a policy file however it was saved, and finds its header. How it was saved is told from its start.
/// </summary>
internal sealed class PolicyRows : IDisposable
{
    private const int SampleBytes = 1 << 16;
    private const int MostTitleRows = 30;

    /// <exception cref="InvalidDataException">It cannot be read, or has no header.</exception>
    public PolicyRows(string path, char? decimalMark)
    {
        var bytes = System.IO.Pipelines.PipeReader.Create(
            path == "-" ? Console.OpenStandardInput() : File.OpenRead(path),
            new(bufferSize: SampleBytes));
        var start = bytes.ReadAtLeastAsync(SampleBytes).AsTask().GetAwaiter().GetResult().Buffer;
        var sample = System.Buffers.BuffersExtensions.ToArray(start);
        bytes.AdvanceTo(start.Start);
        if (CellSheet.IsSpreadsheet(sample))
        {
            (var text, DecimalMark) = FromSpreadsheet(bytes.AsStream(), decimalMark);
            Reader = TextFile.Open(new StringReader(text), ',');
        }
        else
        {
            var encoding = TextFile.DetectEncoding(sample);
            if (encoding is not (UTF8Encoding or UnicodeEncoding)
                && sample is not ([0xFF, 0xFE, ..] or [0xFE, 0xFF, ..]))
            {
                Output.Failure.Report(
                    $"warning: the file is read as {encoding.WebName}; if its ids look wrong, save it as UTF-8",
                    0);
            }

            var text = new StreamReader(new MemoryStream(sample), Encoding.GetEncoding(encoding.CodePage)).ReadToEnd();
            var separator = Separator(text);
            Reader = TextFile.Open(new StreamReader(bytes.AsStream(), encoding, true, SampleBytes), separator);
            DecimalMark = decimalMark ?? Mark(text, separator);
        }

        Names = ReadHeader(Reader) ?? throw new InvalidDataException(
            $"{path}: no row names the policy columns; give a header such as table,age,interest,plan,sum");
    }

    public SepReader Reader { get; }

    /// <summary>The header, in lower case with underscores.</summary>
    public string[] Names { get; }

    /// <summary>Null when nothing in the file tells.</summary>
    public char? DecimalMark { get; }

    public bool MoveNext()
    {
        while (Reader.MoveNext())
        {
            if (Reader.Current.Span.ContainsAnyExcept(",; \t\""))
            {
                return true;
            }
        }

        return false;
    }

    public void Dispose() => Reader.Dispose();

    private static string Name(string heading)
    {
        var name = string.Join(
            '_',
            heading.ToLowerInvariant().Replace('-', ' ').Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        return name is [.. var stem, '_', >= '2' and <= '9' and var number] ? $"{stem}{number}" : name;
    }

    private static bool IsHeader(string[] cells) =>
        cells.Count(cell => PolicyColumns.Find(Name(cell)) is not null) >= 2;

    private static string[]? ReadHeader(SepReader reader)
    {
        for (var row = 0; row <= MostTitleRows && reader.MoveNext(); row++)
        {
            if (TextFile.Cells(reader) is var cells && IsHeader(cells))
            {
                return Array.ConvertAll(cells, Name);
            }
        }

        return null;
    }

    /// <summary>The one that splits some row into known columns.</summary>
    private static char Separator(string sample) => ",;\t|".FirstOrDefault(
        separator =>
        {
            using var reader = TextFile.Open(new StringReader(sample), separator);
            return ReadHeader(reader) is not null;
        },
        ',');

    /// <summary>What the file's numbers use; failing that, a point if commas separate the cells.</summary>
    private static char? Mark(string sample, char separator)
    {
        using var reader = TextFile.Open(new StringReader(sample), separator);
        var numeric = (ReadHeader(reader) ?? []).Select(name => PolicyColumns.Find(name)?.IsNumeric == true).ToArray();
        var cells = new List<string>();
        while (reader.MoveNext())
        {
            cells.AddRange(
                TextFile.Cells(reader).Zip(numeric).Where(cell => cell.Second).SelectMany(cell => cell.First.Split('|')));
        }

        return Numbers.DetectMark(cells.Distinct().Where(cell => cell.AsSpan().ContainsAny('.', ',')))
            ?? (separator == ',' ? '.' : null);
    }

    private static (string Csv, char? DecimalMark) FromSpreadsheet(Stream file, char? decimalMark)
    {
        using var bytes = new MemoryStream();
        file.CopyTo(bytes);
        var sheets = CellSheet.Read(bytes.ToArray(), decimalMark)
            .FindAll(sheet => sheet.Rows.Take(MostTitleRows).Any(IsHeader));
        if (sheets.Count > 1)
        {
            throw new InvalidDataException(
                $"the sheets {sheets[0].Name} and {sheets[1].Name} both have policies; save one in a file of its own");
        }

        var rows = sheets.FirstOrDefault()?.Rows ?? [];
        var width = rows.Find(IsHeader)?.Length ?? 0;
        var csv = string.Join(
            '\n',
            rows.Select(row =>
                string.Join(
                    ',',
                    row.Concat(Enumerable.Repeat("", Math.Max(0, width - row.Length)))
                        .Select(cell => $"\"{cell.Replace("\"", "\"\"")}\""))));
        return (csv, sheets.FirstOrDefault()?.DecimalMark);
    }
}
