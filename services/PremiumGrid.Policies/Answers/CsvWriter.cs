using System.Buffers;
using System.Globalization;
using System.Text;
using PremiumGrid.Policies.Rows;

namespace PremiumGrid.Policies.Answers;

/// <summary>
/// Writes CSV in UTF-8. Text that a spreadsheet would run as a formula gets a leading apostrophe.
/// </summary>
public sealed class CsvWriter(Stream output) : IDisposable
{
    private const int LongestNumber = 32;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n;\t");

    private Digits _last = new();
    private Digits _beforeLast = new();
    private byte[] _buffer = new byte[1 << 16];
    private int _used;
    private bool _inRow;

    public void WriteRows(IEnumerable<object?[]> rows)
    {
        foreach (var row in rows)
        {
            foreach (var cell in row)
            {
                Cell(cell);
            }

            EndRow();
        }
    }

    public void Cell(object? cell)
    {
        if (cell is double number)
        {
            Number(number);
        }
        else
        {
            Text(Convert.ToString(cell, CultureInfo.InvariantCulture));
        }
    }

    public void Text(ReadOnlySpan<char> text)
    {
        if (text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] && !IsNumbers(text))
        {
            text = $"'{text}";
        }

        if (text.ContainsAny(NeedQuotes))
        {
            text = $"\"{text.ToString().Replace("\"", "\"\"")}\"";
        }

        var cell = StartCell(Encoding.UTF8.GetMaxByteCount(text.Length));
        _used += text.IsEmpty ? 0 : Encoding.UTF8.GetBytes(text, cell);
    }

    /// <summary>A level yearly premium fills two or three cells of a row, so recent numbers' digits are kept.</summary>
    public void Number(double? value)
    {
        var cell = StartCell(LongestNumber);
        if (value is not { } number)
        {
            return;
        }

        if (number != _last.Number)
        {
            (_last, _beforeLast) = (_beforeLast, _last);
            _last.Spell(number);
        }

        _last.Bytes.CopyTo(cell);
        _used += _last.Length;
    }

    public void EndRow()
    {
        MakeRoom(1);
        _buffer[_used++] = (byte)'\n';
        _inRow = false;
    }

    public void Dispose()
    {
        Flush();
        output.Dispose();
    }

    private static bool IsNumbers(ReadOnlySpan<char> text) =>
        text.ToString().Split('|').All(part => Input.TryNumber(part, isRate: false, out _));

    /// <summary>Gives room for a cell of up to so many bytes.</summary>
    private Span<byte> StartCell(int bytes)
    {
        MakeRoom(bytes + 1);
        if (_inRow)
        {
            _buffer[_used++] = (byte)',';
        }

        _inRow = true;
        return _buffer.AsSpan(_used);
    }

    private void MakeRoom(int bytes)
    {
        if (_used + bytes > _buffer.Length)
        {
            Flush();
            _buffer = bytes > _buffer.Length ? new byte[bytes] : _buffer;
        }
    }

    private void Flush()
    {
        var length = _used;
        _used = 0;
        output.Write(_buffer, 0, length);
    }

    private sealed class Digits
    {
        private int _length;

        public double Number { get; private set; } = double.NaN;

        public byte[] Bytes { get; } = new byte[LongestNumber];

        public int Length => _length;

        public void Spell(double number)
        {
            if (number != Number)
            {
                number.TryFormat(Bytes, out _length, provider: CultureInfo.InvariantCulture);
                Number = number;
            }
        }
    }
}
