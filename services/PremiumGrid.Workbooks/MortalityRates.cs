using PremiumGrid.Actuarial.Mortality;

namespace PremiumGrid.Workbooks;

/// <summary>One life's columns on the sheet of rates.</summary>
internal sealed class MortalityRates
{
    private readonly YearSheet _sheet;
    private readonly InputSheet _inputs;
    private readonly int _index;

    public MortalityRates(YearSheet sheet, InputSheet inputs, Life life, InsuredLife insured, int index)
    {
        _sheet = sheet;
        _inputs = inputs;
        _index = index;
        Insured = insured;
        sheet.Add(Letter, $"Age of life {index + 1}, after any shift", (cell, year) => cell.Value = insured.Age + year);
        var unrated = new InsuredLife(
            (life.ToBasis() with { MortalityFactor = 1, FlatExtraRate = 0 }).Build(),
            insured.Age);
        var isRated = life.MortalityFactor != 1 || life.FlatExtraRate != 0;
        var given = sheet.Add(
            isRated ? $"Table q{Letter}" : $"q{Letter}",
            "From the table. Selection, improvement and blending are the engine's, not formulas.",
            (cell, year) => cell.Input(unrated.Rate(year)).Style.NumberFormat.Format = Cells.Fine);
        Rate = isRated ? Rated(life, given) : given;
    }

    public InsuredLife Insured { get; }

    /// <summary>x or y.</summary>
    public string Letter => _index == 0 ? "x" : "y";

    /// <summary>q in the year that starts at each anniversary.</summary>
    public YearColumn Rate { get; }

    public YearColumn Force =>
        _sheet.Add($"μ{Letter}", "The mean of −ln p over the years before and after", Cells.Fine, year =>
        {
            var before = year > 0 ? Rate[year - 1] : RateBeforeIssue();
            var (early, late) = ($"-LN(1-{before})", $"-LN(1-{Rate[year]})");
            return $"IF({before}=1,IF({Rate[year]}=1,1,{late}),IF({Rate[year]}=1,{early},({early}{late})/2))";
        });

    private string RateBeforeIssue() => _inputs.Add(
        $"rate_before_issue_{Letter}",
        Insured.Rate(-1),
        $"Rate before issue (life {_index + 1})",
        "q a year before issue, for μ; 1 if there is none.");

    private string Input(string column, double value) => _inputs.Add($"{column}_{Letter}", value, column, _index);

    private YearColumn Rated(Life life, YearColumn given) =>
        _sheet.Add($"q{Letter}", "Multiplied, raised by any flat extra, and capped at 1", Cells.Fine, year =>
        {
            var factor = Input("mortality_factor", life.MortalityFactor);
            var extra = life.FlatExtraRate != 0 && year < (life.FlatExtraYears ?? int.MaxValue)
                ? "+" + Input("flat_extra", life.FlatExtraRate)
                : "";
            return year < Insured.YearsInTable - 1 ? $"MIN(1,{given[year]}*{factor}{extra})" : "1";
        });
}
