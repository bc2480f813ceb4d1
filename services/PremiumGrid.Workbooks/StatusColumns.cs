using ClosedXML.Excel;
using PremiumGrid.Actuarial.Legs;
using PremiumGrid.Actuarial.Policies;
using PremiumGrid.Actuarial.Valuation;

namespace PremiumGrid.Workbooks;

/// <summary>
/// The commutation columns of x, of y or of both together. Any status on two lives is a sum of these three.
/// </summary>
internal sealed class StatusColumns
{
    /// <summary>
    /// Below this, a rating has left nobody to reach the age at issue, and the columns start afresh there.
    /// </summary>
    private const double FewestSurvivors = 1e-50;

    private readonly YearSheet _sheet;
    private readonly InterestRates _interest;
    private readonly MortalityRates[] _lives;
    private readonly Method _method;

    /// <summary>The columns of the lives in a bit mask.</summary>
    public StatusColumns(YearSheet sheet, InterestRates interest, MortalityRates[] everyone, int mask, Basis basis)
    {
        _sheet = sheet;
        _interest = interest;
        _method = basis.Method;
        Mask = mask;
        _lives = [.. everyone.Where((_, i) => ((mask >> i) & 1) == 1)];
        Name = string.Concat(_lives.Select(life => life.Letter));
        var living = Array.ConvertAll(_lives, Living);
        var isFlat = basis.Interest.FlatRate is not null;
        var toBirth = FormattableString.Invariant(
            $"/(1+{InterestRates.Name})^{_lives.Average(life => life.Insured.Age)}");
        D = Add(
            "D",
            isFlat
                ? "Survivors, discounted to age 0 (for two lives, from their mean age)"
                : "Survivors, discounted to issue",
            t => $"{string.Join('*', living.Select(column => column[t]))}*{interest.Discount[t]}"
                + (isFlat ? toBirth : ""));
        Sums(new Leg(LegKind.AnnuityDue, default, default));
        Sums(new Leg(LegKind.Assurance, default, default));
    }

    public int Mask { get; }

    /// <summary>x, y or xy.</summary>
    public string Name { get; }

    public YearColumn D { get; }

    /// <summary>Its coefficient in a status: for the last survivor, 1 for x and for y, and −1 for xy.</summary>
    public int WeightIn(Status status) =>
        Holds(status, Mask) - (_lives.Length == 2 ? Holds(status, 0b01) + Holds(status, 0b10) : 0);

    /// <summary>Each year's payments of a leg with an amount of 1, discounted as D is: D or C, or a variant.</summary>
    public YearColumn Yearly(Leg leg) => leg.PaysOnDeath ? Deaths(leg) : Instalments(leg.Frequency, leg.InArrears);

    /// <summary>The sums of <see cref="Yearly"/> from each year on: N or M, or a variant.</summary>
    public YearColumn Sums(Leg leg)
    {
        var (yearly, variant) = (Yearly(leg), Variant(leg));
        return Add(
            leg.PaysOnDeath ? "M" : "N",
            $"{(leg.PaysOnDeath ? "C" : "D")}{Name}{variant} summed from here on",
            t => $"SUM({yearly.Range(t, _sheet.LastYear + 1)})",
            variant);
    }

    private static int Holds(Status status, int alive) => status.Holds(alive) ? 1 : 0;

    private static string Variant(int frequency, bool inArrears) =>
        (frequency > 1 ? $"({frequency})" : "") + (inArrears ? " in arrears" : "");

    private string Variant(Leg leg) => !leg.PaysOnDeath
        ? Variant(leg.Frequency, leg.InArrears)
        : (CauseOf(leg) is { } cause ? $", {cause.Letter} first" : "")
            + (leg.Timing == DeathTiming.Immediate ? ", at once" : "")
            + (leg.Frequency > 1 ? $", refund({leg.Frequency})" : "");

    private MortalityRates? CauseOf(Leg leg) =>
        leg.Cause != Leg.AnyCause && _lives.Length == 2 ? _lives[leg.Cause] : null;

    private YearColumn Living(MortalityRates life)
    {
        var rates = life.Insured.Rates;
        var atIssue = rates.Survivors()[life.Insured.Age - rates.FirstAge];
        _sheet.Add(life.Letter, "Age", (cell, t) => cell.Value = life.Insured.Age + t);
        var living = _sheet.Add(
            $"l{life.Letter}",
            "Survivors. The first is the table's, and only sets the scale.",
            WriteSurvivors);
        _sheet.Add($"d{life.Letter}", "Deaths: l·q", Cells.General, t => $"{living[t]}*{life.Rate[t]}");
        return living;

        void WriteSurvivors(IXLCell cell, int t)
        {
            if (t == 0)
            {
                cell.Input(atIssue > FewestSurvivors ? atIssue : rates.Radix);
            }
            else
            {
                cell.Calculate($"{cell.CellAbove().Address}*(1-{life.Rate[t - 1]})", Cells.General);
            }
        }
    }

    private YearColumn Instalments(int m, bool inArrears)
    {
        if (inArrears)
        {
            var due = Instalments(m, inArrears: false);
            return Add("D", "In advance, less the fall in D over m", t => $"{due[t]}-{Fall(t)}/{m}", Variant(m, true));
        }

        return m == 1 ? D : _method switch
        {
            Method.Udd => Add("D", "The year's instalments, with deaths uniform", Uniform, Variant(m, false)),
            Method.ConstantForce => Add(
                "D",
                "The year's instalments, at a constant force",
                Constant,
                Variant(m, false)),
            _ => Add("D", "The year's instalments, by Woolhouse's formula", Woolhouse, Variant(m, false)),
        };

        string Uniform(int t) => $"{D[t]}*({_interest.Moment(m, 0)[t]}-{_interest.Moment(m, 1)[t]}*{RateSum(t)}"
            + (_lives.Length == 2 ? $"+{_interest.Moment(m, 2)[t]}*{RateProduct(t)})" : ")");

        string Constant(int t)
        {
            var surviving = string.Join('*', _lives.Select(life => $"(1-{life.Rate[t]})"));
            return $"{D[t]}*(1+SUMPRODUCT(({_interest.V[t]}*{surviving})^{_interest.Times(m, skip: 1)}))/{m}";
        }

        string Woolhouse(int t) => $"{D[t]}-{m - 1}/{2 * m}*{Fall(t)}" + (_method == Method.Woolhouse2
            ? ""
            : $"-{(m * m) - 1}/{12 * m * m}*({_interest.Force[t]}*{Fall(t)}+{Dying(t)}-{Dying(t + 1)})");

        string Dying(int t) => $"{D[t]}*({string.Join('+', _lives.Select(life => life.Force[t]))})";

        string Fall(int t) => $"({D[t]}-{D[t + 1]})";
    }

    /// <summary>
    /// The density of failure at a part s of the year is qx + qy − 2s·qx·qy, or qx − s·qx·qy by x's death.
    /// </summary>
    private YearColumn Deaths(Leg leg) => Add("C", "The year's claims, discounted as D is", t =>
    {
        var cause = CauseOf(leg);
        var (level, slope) = cause is null ? (RateSum(t), $"2*{RateProduct(t)}") : (cause.Rate[t], RateProduct(t));
        if (leg is { Timing: DeathTiming.EndOfYear, Frequency: 1 })
        {
            var both = cause is null ? $"-{RateProduct(t)}" : $"-{RateProduct(t)}/2";
            return $"{D[t]}*{_interest.V[t]}*{(_lives.Length == 2 ? $"({level}{both})" : level)}";
        }

        return $"{D[t]}*({Weight(0)}*{level}{(_lives.Length == 2 ? $"-{Weight(1)}*{slope}" : "")})";

        string Weight(int power) => _interest.OnDeath(leg.Timing, leg.Frequency, power)[t];
    }, Variant(leg));

    private string RateSum(int t) => _lives is [var x, var y] ? $"({x.Rate[t]}+{y.Rate[t]})" : _lives[0].Rate[t];

    private string RateProduct(int t) => string.Join('*', _lives.Select(life => life.Rate[t]));

    private YearColumn Add(string letter, string note, Func<int, string> formula, string variant = "") =>
        _sheet.Add($"{letter}{Name}{variant}", note, Cells.General, formula);
}
