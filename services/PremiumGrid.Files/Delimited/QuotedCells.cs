namespace PremiumGrid.Files.Delimited;

/// <summary>
/// Splits a row that has quotes. A quote opens a cell only at its start; elsewhere it is text, as in a spreadsheet.
/// </summary>
internal sealed class QuotedCells(char separator)
{
    private readonly List<int> _ends = [];
    private char[] _text = [];
    private int _length;

    public int Count => _ends.Count;

    /// <summary>The first cell that opens a quote and does not close it, which is kept as text; else −1.</summary>
    public int Unclosed { get; private set; }

    /// <summary>Whether a quote that ran over a line's end was closed anywhere but at a cell's end.</summary>
    public bool IsMisclosed { get; private set; }

    public ReadOnlySpan<char> this[int cell] => _text.AsSpan((cell == 0 ? 0 : _ends[cell - 1]).._ends[cell]);

    /// <summary>With <paramref name="pairsWithin"/>, quotes within a cell also keep a separator in it.</summary>
    public void Split(ReadOnlySpan<char> row, bool pairsWithin = false)
    {
        _text = _text.Length < row.Length ? new char[2 * row.Length] : _text;
        _length = 0;
        _ends.Clear();
        Unclosed = -1;
        IsMisclosed = false;
        while (true)
        {
            ReadOnlySpan<char> quoted = [];
            if (row.TrimStart(' ') is ['"', .. var inside])
            {
                if (Unquote(inside) is >= 0 and var close)
                {
                    quoted = inside[..close];
                    row = inside[(close + 1)..];
                }
                else if (Unclosed < 0)
                {
                    Unclosed = Count;
                }
            }

            var end = End(row, pairsWithin);
            if (end > 0)
            {
                IsMisclosed |= quoted.Contains('\n') && !row[..end].IsWhiteSpace();
                row[..end].CopyTo(_text.AsSpan(_length));
                _length += end;
            }

            _ends.Add(_length);
            if (end == row.Length)
            {
                return;
            }

            row = row[(end + 1)..];
        }
    }

    /// <summary>Copies text up to a quote that is not doubled, and gives its place; or nothing, and −1.</summary>
    private int Unquote(ReadOnlySpan<char> inside)
    {
        var length = _length;
        for (var at = 0; at < inside.Length; at++)
        {
            if (inside[at] == '"')
            {
                if (at + 1 == inside.Length || inside[at + 1] != '"')
                {
                    _length = length;
                    return at;
                }

                at++;
            }

            _text[length++] = inside[at];
        }

        return -1;
    }

    private int End(ReadOnlySpan<char> rest, bool pairsWithin)
    {
        var isQuoted = false;
        for (var at = 0; at < rest.Length; at++)
        {
            isQuoted ^= pairsWithin && rest[at] == '"';
            if (rest[at] == separator && !isQuoted)
            {
                return at;
            }
        }

        return rest.Length;
    }
}
