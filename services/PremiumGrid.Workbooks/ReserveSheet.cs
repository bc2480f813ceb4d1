using PremiumGrid.Actuarial.Legs;
using PremiumGrid.Actuarial.Premiums;
using PremiumGrid.Actuarial.Reserves;

namespace PremiumGrid.Workbooks;

/// <summary>Gross and net policy values on the pricing basis, at each anniversary that the lives can reach.</summary>
internal sealed class ReserveSheet(YearSheet sheet, Quote quote, List<SolvedLeg> legs, LegFormulas values)
{
    /// <summary>Keeps a formula under Excel's 8,192 characters.</summary>
    private const int LegsInFormula = 60;

    private const string Benefits = "Benefits";
    private const string Expenses = "Expenses";
    private const string Premiums = "Premiums";

    /// <summary>Adds the values, and those under the request's own options if formulas do not cover them.</summary>
    public void Add(ValuationOptions asked)
    {
        var everyone = quote.Contract.Everyone;
        var engine = new PolicyValues(quote);
        var gross = Schedule(engine, everyone);
        var (benefits, expenses, premiums) = (Future(Benefits), Future(Expenses), Future(Premiums));
        Compared("Gross reserve", "Benefits and expenses less premiums", gross, t =>
            $"{benefits[t]}+{expenses[t]}-{premiums[t]}");
        Compared(
            "Net reserve",
            "Benefits less the share of the premiums that pays for them",
            Schedule(new(quote, new() { Method = ValuationMethod.Net }), everyone),
            t => $"{benefits[t]}-IF({premiums[0]}=0,0,{premiums[t]}*{benefits[0]}/{premiums[0]})");
        foreach (var alone in values.Statuses.Where(status =>
                status.Mask != everyone && quote.Contract.IsInForce(status.Mask, 0)))
        {
            Compared(
                $"Gross, {alone.Name} alone",
                $"The gross reserve when only {alone.Name} is alive",
                Schedule(engine, alone.Mask),
                t => $"{Value(Benefits, alone.Mask, t)}+{Value(Expenses, alone.Mask, t)}"
                    + $"-({Value(Premiums, alone.Mask, t)})");
        }

        if (asked is not { Method: ValuationMethod.Gross or ValuationMethod.Net, Basis: null, StagePremiums: null })
        {
            Engine("As requested", "By the method, basis and premiums asked for. The engine's figures, not formulas.",
                Schedule(new(quote, asked), everyone));
        }

        YearColumn Future(string group) =>
            sheet.Add(group, "Their value from here on", Cells.Money, t =>
                gross.ContainsKey(t) ? Value(group, everyone, t) : null);
    }

    private static string GroupOf(Leg leg) => leg.Role switch
    {
        Role.Benefit or Role.ReturnedPremiums => Benefits,
        Role.Premium => Premiums,
        _ => Expenses,
    };

    /// <summary>The engine's values, up to the last anniversary at which these lives' D is above 0.</summary>
    private Dictionary<int, double> Schedule(PolicyValues engine, int alive)
    {
        var indexes = engine.Indexes(alive);
        return engine.Schedule(indexes)
            .TakeWhile((_, year) => year == 0 || indexes.All(i => quote.Basis.Lives[i].Rate(year - 1) < 1))
            .ToDictionary(value => (int)value.DurationYears, value => value.Reserve);
    }

    private void Compared(string title, string note, Dictionary<int, double> schedule, Func<int, string> formula)
    {
        var live = sheet.Add(title, note, Cells.Money, t => schedule.ContainsKey(t) ? formula(t) : null);
        var engine = Engine($"{title}: engine", "", schedule);
        var size = quote.Sum + quote.SinglePremium;
        sheet.Add($"{title}: check", "", Cells.Money, t =>
            schedule.ContainsKey(t) ? Cells.Check(live[t], engine[t], size) : null);
    }

    private YearColumn Engine(string title, string note, Dictionary<int, double> schedule) =>
        sheet.Add(title, note, (cell, t) =>
        {
            if (schedule.TryGetValue(t, out var reserve))
            {
                cell.Fixed(reserve);
            }
        });

    /// <summary>
    /// For each status of living lives, its payments from a year on over its D; and any guarantee under way.
    /// </summary>
    private string Value(string group, int alive, int year)
    {
        var inGroup = legs.FindAll(each => GroupOf(each.Leg) == group);
        var contingent =
            from status in values.Statuses
            where (status.Mask & alive) == status.Mask
            from part in inGroup.Where(each => status.WeightIn(each.Leg.Status) != 0).Chunk(LegsInFormula).Index()
            let yearly = Yearly(
                $"{group} on {status.Name}{(part.Index > 0 ? $", part {part.Index + 1}" : "")}",
                status,
                part.Item)
            select $"SUM({yearly.Range(year, sheet.LastYear + 1)})/{status.D[year]}";
        var running = inGroup
            .Where(each => each.Leg.IsCertain && each.Leg.Years.From < year && year < each.Leg.Years.To)
            .Select(each => $"{each.Amount}*{values.Guarantee(each.Leg, each.ByYear, year)}");
        return LegFormulas.Signed(contingent.Concat(running).Select(term => (1, term)));
    }

    private YearColumn Yearly(string title, StatusColumns status, SolvedLeg[] part) =>
        sheet.Add(title, $"The year's payments, discounted as D{status.Name} is", Cells.General, t =>
        {
            var terms = part.Where(each => t < sheet.LastYear && LegFormulas.PaysIn(each.Leg, t)).Select(each =>
                (status.WeightIn(each.Leg.Status), $"{each.Amount}*{values.InYear(each.Leg, each.ByYear, status, t)}"));
            return terms.Any() ? LegFormulas.Signed(terms) : null;
        });
}
