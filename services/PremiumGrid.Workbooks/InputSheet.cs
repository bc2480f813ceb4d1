using ClosedXML.Excel;

namespace PremiumGrid.Workbooks;

/// <summary>The named figures that formulas read. Only those in use are listed, so every one of them is live.</summary>
internal sealed class InputSheet
{
    private const int HeadingRow = 4;

    private readonly IXLWorksheet _sheet;
    private readonly HashSet<string> _names = [];

    public InputSheet(IXLWorksheet sheet)
    {
        _sheet = sheet;
        sheet.Put(1, "Blue figures, here and on other sheets, can be changed: every formula follows them.");
        sheet.Put(2, "Grey figures are the engine's. They stay as they are, so after a change the checks say Differs.");
        sheet.Heading(HeadingRow, "Input", "Value", "Meaning");
        sheet.Column(1).Width = 44;
        sheet.Column(2).Width = 20;
        sheet.Column(3).Width = 70;
    }

    /// <summary>Adds the input if it is new, and gives its name for use in a formula.</summary>
    public string Add(string name, double value, string meaning)
    {
        if (_names.Add(name))
        {
            var row = HeadingRow + _names.Count;
            _sheet.Put(row, name, null, meaning);
            _sheet.Cell(row, 2).Input(value).Named(name);
        }

        return name;
    }

    /// <summary>Lists, after the last input, what the formulas were written for.</summary>
    public void Finish(IEnumerable<(string Name, string Value)> facts)
    {
        var row = HeadingRow + _names.Count + 2;
        _sheet.Heading(row++, "The policy as quoted", "", "");
        _sheet.Put(
            row++,
            "No formula reads these. For another plan, age, term, table or frequency, make a new workbook.");
        foreach (var (name, value) in facts)
        {
            _sheet.Put(row++, name, value);
        }

        _sheet.Column(3).Style.Alignment.SetHorizontal(XLAlignmentHorizontalValues.Left).Alignment.SetIndent(2);
    }
}
