using System.Buffers;
using System.Globalization;
using System.Text;

namespace PremiumGrid.Cli.Output;

/// <summary>
/// Writes CSV to standard output. Text that a spreadsheet would run as a formula gets a leading apostrophe.
/// </summary>
internal sealed class CsvWriter : IDisposable
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n;\t");

    private readonly StreamWriter _output = new(Console.OpenStandardOutput(), new UTF8Encoding(false), 1 << 16);
    private readonly char[] _digits = new char[32];
    private (double Value, int Length) _last = (double.NaN, 0);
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

    public void Cell(object? cell) => Text(Convert.ToString(cell, CultureInfo.InvariantCulture));

    public void Text(ReadOnlySpan<char> text)
    {
        Separate();
        var isFormula = text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] && !IsNumbers(text);
        if (!isFormula && !text.ContainsAny(NeedQuotes))
        {
            _output.Write(text);
            return;
        }

        var safe = isFormula ? $"'{text}" : text.ToString();
        _output.Write(text.ContainsAny(NeedQuotes) ? $"\"{safe.Replace("\"", "\"\"")}\"" : safe);
    }

    /// <summary>A level yearly premium fills three cells in a row, so the last number's digits are kept.</summary>
    public void Number(double value)
    {
        Separate();
        if (value != _last.Value)
        {
            value.TryFormat(_digits, out var length, provider: CultureInfo.InvariantCulture);
            _last = (value, length);
        }

        _output.Write(_digits, 0, _last.Length);
    }

    public void EndRow()
    {
        _output.Write('\n');
        _inRow = false;
    }

    public void Dispose() => _output.Dispose();

    private static bool IsNumbers(ReadOnlySpan<char> text) =>
        text.ToString().Split('|').All(part => Input.TryNumber(part, isRate: false, out _));

    private void Separate()
    {
        if (_inRow)
        {
            _output.Write(',');
        }

        _inRow = true;
    }
}
