using ClosedXML.Excel;

namespace PremiumGrid.Workbooks;

/// <summary>
/// A column with a cell for each anniversary. Years past the last, in which nothing is paid, read the last.
/// </summary>
internal sealed record YearColumn(IXLWorksheet Sheet, int Number, int LastYear)
{
    public const int FirstRow = 5;

    public string this[int year] => $"{Sheet.Name}!{Address(year)}";

    /// <summary>The cells from one anniversary up to, and not including, another.</summary>
    public string Range(int from, int to) => $"{this[from]}:{Address(to - 1)}";

    private string Address(int year) =>
        $"{XLHelper.GetColumnLetterFromNumber(Number)}{FirstRow + Math.Min(year, LastYear)}";
}

/// <summary>
/// A sheet with a row for each anniversary. A column is added the first time that it is asked for, and written later,
/// so a workbook has only the columns that its policy needs and they may refer to one another in any order.
/// </summary>
internal sealed class YearSheet
{
    private const int NoteRow = YearColumn.FirstRow - 2;
    private const int TitleRow = YearColumn.FirstRow - 1;

    private readonly IXLWorksheet _sheet;
    private readonly Dictionary<string, YearColumn> _columns = [];
    private readonly Queue<(YearColumn Column, Action<IXLCell, int> Write)> _unwritten = [];

    public YearSheet(IXLWorksheet sheet, int lastYear, string description)
    {
        _sheet = sheet;
        LastYear = lastYear;
        sheet.Put(1, description);
        sheet.Row(NoteRow).Height = 62;
        sheet.SheetView.Freeze(TitleRow, 1);
        Add("t", "Years from issue", (cell, year) => cell.Value = year);
        sheet.Column(1).Width = 8;
    }

    public int LastYear { get; }

    /// <summary>A column of formulas; a null formula leaves its cell empty.</summary>
    public YearColumn Add(string title, string note, string format, Func<int, string?> formula) =>
        Add(title, note, (cell, year) =>
        {
            if (formula(year) is { } text)
            {
                cell.Calculate(text, format);
            }
        });

    public YearColumn Add(string title, string note, Action<IXLCell, int> write)
    {
        if (_columns.TryGetValue(title, out var column))
        {
            return column;
        }

        column = new(_sheet, _columns.Count + 1, LastYear);
        _columns[title] = column;
        _unwritten.Enqueue((column, write));
        _sheet.Cell(NoteRow, column.Number).SetValue(note).Style.Alignment.SetWrapText().Font.SetFontSize(9);
        _sheet.Cell(TitleRow, column.Number).SetValue(title).Style.AsHeading();
        _sheet.Range(NoteRow, column.Number, TitleRow, column.Number).Style.Alignment.Horizontal =
            XLAlignmentHorizontalValues.Right;
        _sheet.Column(column.Number).Width = Math.Max(20, title.Length + 3);
        return column;
    }

    /// <summary>Writes every column asked for so far, and those on this sheet that they need.</summary>
    public void Write()
    {
        while (_unwritten.TryDequeue(out var next))
        {
            for (var year = 0; year <= LastYear; year++)
            {
                next.Write(_sheet.Cell(YearColumn.FirstRow + year, next.Column.Number), year);
            }
        }
    }
}
