using System.Buffers;
using System.Text;
using nietras.SeparatedValues;

namespace PremiumGrid.Files.Delimited;

/// <summary>
/// The rows of a text file. Sep finds lines and splits those without quotes. Its own reading of quotes is off, because
/// it lets one stray quote swallow every row up to the next.
/// </summary>
internal sealed class DelimitedRows(Func<TextReader> open, char separator) : RowSource
{
    private const int MostLinesInCell = 2000;

    private static readonly SearchValues<char> Filler = SearchValues.Create(",;| \t\"\u001A");

    private readonly QuotedCells _quoted = new(separator);

    /// <summary>Lines that were read in search of a closing quote, and are not yet used.</summary>
    private readonly List<string> _ahead = [];

    private SepReader? _lines;
    private bool _isPlain;
    private bool _isBlank;
    private long _linesUsed;

    public override char? Separator => separator;

    public override bool IsBlank => _isBlank;

    public override ReadOnlySpan<char> this[int column]
    {
        get
        {
            if (column >= Count)
            {
                return [];
            }

            return (_isPlain ? _lines!.Current[column].Span : _quoted[column]).Trim();
        }
    }

    public override bool MoveNext()
    {
        ReadOnlySpan<char> line;
        _isPlain = _ahead.Count == 0;
        if (!_isPlain)
        {
            line = _ahead[0];
            _ahead.RemoveAt(0);
        }
        else if (NextLine())
        {
            line = _lines!.Current.Span;
        }
        else
        {
            return false;
        }

        Line = ++_linesUsed;
        _isBlank = !line.ContainsAnyExcept(Filler);
        _isPlain &= !line.ContainsAny('"', DecodedText.Unreadable);
        MayHaveFaults = !_isPlain && line.Contains(DecodedText.Unreadable);
        if (!_isPlain)
        {
            Split(line);
        }

        Count = _isPlain ? _lines!.Current.ColCount : _quoted.Count;
        return true;
    }

    public override string? Fault(int column)
    {
        if (!_isPlain && column == _quoted.Unclosed)
        {
            return $"a quote opened on line {Line} is not closed; close it or remove it";
        }

        return this[column].Contains(DecodedText.Unreadable)
            ? $"line {Line} has a character that cannot be read; give --encoding, or save it as UTF-8"
            : null;
    }

    public override RowSource Reopen() => new DelimitedRows(open, separator);

    protected override void Close() => _lines?.Dispose();

    private bool NextLine()
    {
        try
        {
            _lines ??= Sep.New(separator)
                .Reader(sep => sep with { HasHeader = false, DisableQuotesParsing = true, DisableColCountCheck = true })
                .From(open());
            return _lines.MoveNext();
        }
        catch (NotSupportedException error)
        {
            throw new InvalidDataException($"line {_linesUsed + 1} is too long to be a row; save it as CSV", error);
        }
    }

    private void Split(ReadOnlySpan<char> line)
    {
        _quoted.Split(line);
        if (_quoted.Unclosed >= 0)
        {
            MayHaveFaults = true;
            var first = line.ToString();
            if (!TryJoinLines(first))
            {
                _quoted.Split(first);
            }
        }
        else if (_quoted.Count > Width && line.Count('"') % 2 == 0)
        {
            _quoted.Split(line, pairsWithin: true);
        }
    }

    /// <summary>
    /// Reads an open quote as a cell of several lines, if it closes properly and gives a row of the right width. Where
    /// two of those lines would be whole rows by themselves, it is a stray quote that met another.
    /// </summary>
    private bool TryJoinLines(string first)
    {
        var joined = new StringBuilder(first);
        var wholeRows = _quoted.Count == Width ? 1 : 0;
        for (var used = 1; used <= MostLinesInCell && wholeRows < 2; used++)
        {
            if (_ahead.Count < used)
            {
                if (!NextLine())
                {
                    return false;
                }

                _ahead.Add(_lines!.Current.Span.ToString());
            }

            var line = _ahead[used - 1];
            joined.Append('\n').Append(line);
            _quoted.Split(line);
            wholeRows += _quoted.Count == Width ? 1 : 0;
            if (wholeRows >= 2 || !line.Replace("\"\"", "").Contains('"'))
            {
                continue;
            }

            _quoted.Split(joined.ToString());
            if (_quoted.IsMisclosed || (Width > 0 && _quoted.Unclosed < 0 && _quoted.Count != Width))
            {
                return false;
            }

            if (_quoted.Unclosed < 0)
            {
                _ahead.RemoveRange(0, used);
                _linesUsed += used;
                return true;
            }
        }

        return false;
    }
}
