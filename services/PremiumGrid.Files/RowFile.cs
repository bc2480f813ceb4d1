using System.Text;
using Microsoft.AspNetCore.WebUtilities;
using PremiumGrid.Files.Delimited;
using PremiumGrid.Files.Spreadsheets;

namespace PremiumGrid.Files;

/// <summary>A text file or a spreadsheet of any length, whose rows are streamed.</summary>
public sealed class RowFile : IDisposable
{
    /// <summary>What a pipe has given is kept so that it can be read again; beyond this, in a temporary file.</summary>
    private const int MostBytesInMemory = 8 << 20;

    private readonly Stream _stream;
    private readonly Workbook? _book;
    private readonly EncodedBytes? _text;

    /// <summary>The stream is left open. An encoding is that of a text file that does not declare its own.</summary>
    /// <exception cref="InvalidDataException">The file is damaged.</exception>
    public RowFile(Stream stream, Encoding? encoding = null)
    {
        _stream = stream.CanSeek
            ? stream
            : new FileBufferingReadStream(stream, MostBytesInMemory, bufferLimit: null, Path.GetTempPath());
        Span<byte> start = stackalloc byte[4];
        if (CellSheet.IsSpreadsheet(start[.._stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)]))
        {
            if (!stream.CanSeek)
            {
                _stream.CopyTo(Stream.Null);
            }

            _book = Workbook.Open(_stream);
        }
        else
        {
            _text = new EncodedBytes(_stream, encoding);
        }
    }

    public bool IsSpreadsheet => _book is not null;

    /// <summary>
    /// Null for a spreadsheet, and for a text file until something in it tells, which may be its last row.
    /// </summary>
    public Encoding? Encoding => _text?.Encoding;

    public bool IsEncodingGuessed => _text?.IsGuessed == true;

    /// <summary>What may have been misread in a spreadsheet; null if nothing.</summary>
    public string? Doubt => _book?.Doubt;

    /// <summary>
    /// A spreadsheet's sheets, or a text file as each separator would split it. Each lasts until the next is asked for;
    /// <see cref="RowSource.Reopen"/> gives one to keep.
    /// </summary>
    public IEnumerable<RowSource> Readings()
    {
        var readings = _book is null
            ? ",;\t|".Select(RowSource (separator) => new DelimitedRows(() => new DecodedText(_text!), separator))
            : _book.Sheets().Select(RowSource (sheet, index) => new SheetRows(_book, index, sheet));
        foreach (var reading in readings)
        {
            using (reading)
            {
                yield return reading;
            }
        }
    }

    public void Dispose()
    {
        _book?.Dispose();
        (_stream as FileBufferingReadStream)?.Dispose();
    }
}
