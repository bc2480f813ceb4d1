using ClosedXML.Excel;
using PremiumGrid.Actuarial.Interest;
using PremiumGrid.Actuarial.Policies;

namespace PremiumGrid.Workbooks;

/// <summary>
/// The columns on the sheet of rates that depend only on interest. With deaths uniform, a value within a year is a
/// polynomial in the lives' rates, and these are its coefficients.
/// </summary>
internal sealed class InterestRates
{
    public const string Name = "interest";

    private readonly YearSheet _sheet;
    private readonly Lazy<IXLWorksheet> _instalments;
    private readonly List<int> _frequencies = [];

    public InterestRates(YearSheet sheet, InputSheet inputs, InterestCurve curve, IXLWorkbook book)
    {
        _sheet = sheet;
        _instalments = new(() => book.AddWorksheet("Instalments"));
        var isFlat = curve.FlatRate is not null;
        if (isFlat)
        {
            inputs.Add(Name, curve.Rate(0));
        }
        else
        {
            inputs.Add(Name, curve.Rate(0), "Interest in year 1", "As a fraction. Later years are on Rates.");
        }

        Rate = sheet.Add(
            "i",
            isFlat ? "Interest in the year" : "Forward rate. From spot rates, these are the engine's, not formulas.",
            WriteRate);

        void WriteRate(IXLCell cell, int year)
        {
            if (isFlat || year == 0)
            {
                cell.Calculate(Name, Cells.General);
            }
            else
            {
                cell.Input(curve.Rate(year));
            }
        }
    }

    public YearColumn Rate { get; }

    public YearColumn V => Add("v", "1 / (1 + i)", t => $"1/(1+{Rate[t]})");

    public YearColumn Discount =>
        Add("v^t", "Discount from issue", t => t == 0 ? "1" : $"{Discount[t - 1]}*{V[t - 1]}");

    public YearColumn Force => Add("δ", "ln(1 + i)", t => $"LN(1+{Rate[t]})");

    /// <summary>The times of m instalments in advance, as parts of a year; without the first few, if asked.</summary>
    public string Times(int frequency, int skip = 0)
    {
        var sheet = _instalments.Value;
        if (!_frequencies.Contains(frequency))
        {
            _frequencies.Add(frequency);
            sheet.Cell(1, _frequencies.Count).SetValue($"s, for {frequency} a year").Style.AsHeading();
            sheet.Column(_frequencies.Count).Width = 20;
            for (var j = 0; j < frequency; j++)
            {
                sheet.Cell(j + 2, _frequencies.Count).Calculate($"{j}/{frequency}", Cells.Fine);
            }
        }

        var column = XLHelper.GetColumnLetterFromNumber(_frequencies.IndexOf(frequency) + 1);
        return $"{sheet.Name}!${column}${2 + skip}:${column}${1 + frequency}";
    }

    /// <summary>The mean of s^power·v^s over the instalments' times.</summary>
    public YearColumn Moment(int frequency, int power) => Add(
        $"a{power}({frequency})",
        $"The mean of s^{power}·v^s over the times s on Instalments",
        t => $"SUMPRODUCT({(power == 0 ? "" : $"{Times(frequency)}^{power}*")}{V[t]}^{Times(frequency)})/{frequency}");

    /// <summary>The value at issue of 1 a year certain, paid in each year.</summary>
    public YearColumn Certain(int frequency, bool inArrears) => Add(
        $"Certain({frequency}){(inArrears ? " in arrears" : "")}",
        "The value at issue of the year's instalments of 1 a year, if certain",
        t => $"{Discount[t]}*({(frequency == 1 ? "1" : Moment(frequency, 0)[t])}"
            + (inArrears ? $"-(1-{V[t]})/{frequency})" : ")"));

    /// <summary>
    /// The integral over the year of s^power times the discount of a claim arising at s, times the share of the year's
    /// instalments paid by then, which is always 1 when the frequency is 1.
    /// </summary>
    public YearColumn OnDeath(DeathTiming timing, int frequency, int power)
    {
        var immediate = timing == DeathTiming.Immediate;
        var title = $"{(immediate ? "b" : "e")}{power}{(frequency > 1 ? $"({frequency})" : "")}";
        var share = frequency > 1 ? ", times the share of the instalments paid by s" : "";
        return Add(title, $"∫ s^{power}·{(immediate ? "v^s" : "v")} ds over the year{share}", t =>
        {
            if (!immediate)
            {
                return $"{V[t]}*{Rest(1)}/{power + 1}";
            }

            // Near 0% the closed form is 0/0, and its series is used.
            var force = Force[t];
            var series = $"{Rest(1)}/{power + 1}-{force}*{Rest(2)}/{power + 2}+{force}^2*{Rest(3)}/{2 * (power + 3)}";
            var start = frequency > 1 ? Moment(frequency, power)[t] : $"{1 - power}";
            var lower = power == 0 ? "" : $"+{OnDeath(timing, frequency, 0)[t]}";
            return $"IF(ABS({force})<0.001,{series},({start}-{V[t]}{lower})/{force})";
        });

        string Rest(int k) => frequency == 1 ? "1" : $"(1-SUMPRODUCT({Times(frequency)}^{power + k})/{frequency})";
    }

    private YearColumn Add(string title, string note, Func<int, string> formula) =>
        _sheet.Add(title, note, Cells.Fine, formula);
}
