using System.Buffers;

namespace PremiumGrid.Files.Delimited;

/// <summary>
/// Splits a row that has quotes. A quote opens a cell only at its start; elsewhere it is text, as in a spreadsheet.
/// </summary>
internal sealed class QuotedCells(char separator)
{
    private readonly ArrayBufferWriter<char> _text = new();
    private readonly List<int> _ends = [];

    public int Count => _ends.Count;

    /// <summary>The first cell that opens a quote and does not close it, which is kept as text; else −1.</summary>
    public int Unclosed { get; private set; }

    /// <summary>Whether a quote that ran over a line's end was closed anywhere but at a cell's end.</summary>
    public bool IsMisclosed { get; private set; }

    public ReadOnlySpan<char> this[int cell] => _text.WrittenSpan[(cell == 0 ? 0 : _ends[cell - 1]).._ends[cell]];

    /// <summary>With <paramref name="pairsWithin"/>, quotes within a cell also keep a separator in it.</summary>
    public void Split(ReadOnlySpan<char> row, bool pairsWithin = false)
    {
        _text.ResetWrittenCount();
        _ends.Clear();
        Unclosed = -1;
        IsMisclosed = false;
        while (true)
        {
            var ranOver = false;
            if (row.TrimStart(' ') is ['"', .. var inside])
            {
                if (Closing(inside) is >= 0 and var close)
                {
                    WriteUnescaped(inside[..close]);
                    ranOver = inside[..close].Contains('\n');
                    row = inside[(close + 1)..];
                }
                else if (Unclosed < 0)
                {
                    Unclosed = Count;
                }
            }

            var end = End(row, pairsWithin);
            IsMisclosed |= ranOver && !row[..end].IsWhiteSpace();
            _text.Write(row[..end]);
            _ends.Add(_text.WrittenCount);
            if (end == row.Length)
            {
                return;
            }

            row = row[(end + 1)..];
        }
    }

    /// <summary>The first quote that is not doubled; −1 if none.</summary>
    private static int Closing(ReadOnlySpan<char> inside)
    {
        for (var at = 0; inside[at..].IndexOf('"') is >= 0 and var next; at += next + 2)
        {
            if (inside[(at + next + 1)..] is not ['"', ..])
            {
                return at + next;
            }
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

    private void WriteUnescaped(ReadOnlySpan<char> inside)
    {
        while (inside.IndexOf('"') is >= 0 and var quote)
        {
            _text.Write(inside[..(quote + 1)]);
            inside = inside[(quote + 2)..];
        }

        _text.Write(inside);
    }
}
