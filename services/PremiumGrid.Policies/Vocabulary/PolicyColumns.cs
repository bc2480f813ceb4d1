using System.Globalization;
using System.Text.RegularExpressions;

namespace PremiumGrid.Policies.Vocabulary;

/// <summary>A column of a policy file, which is also a flag.</summary>
/// <param name="Name">With a number after it, a column of a life or a benefit is that of a later one.</param>
/// <param name="Path">
/// The field of the quote request that it sets; # stands for the index of a life or a benefit.
/// </param>
/// <param name="Help">What it means.</param>
/// <param name="IsRate">Whether it may be given as a percentage.</param>
public sealed record PolicyColumn(string Name, string Path, string Help, bool IsRate = false)
{
    /// <summary>Whether a comma or a point in it belongs to a number, and not to a name or a date.</summary>
    public bool IsNumeric =>
        Path.Split('.')[^1] is not ("table" or "tables" or "blend" or "scale")
        && !Path.EndsWith("_date", StringComparison.Ordinal);
}

/// <summary>Every column, and the way from a field of the API back to it.</summary>
public static partial class PolicyColumns
{
    public const string Scale = "policy.premium.pattern";
    private const int MostLives = 9;
    private const int MostBenefits = 32;
    private const string Life = "policy.lives[#].";
    private const string Benefit = "policy.benefits[#].";
    private const string Premium = "policy.premium.";
    private const string Basis = "policy.basis.";
    private const string Valuation = "valuation.";
    private const string Profit = "profit_test.";

    private static readonly PolicyColumn[] ExpenseColumns =
    [
        new("initial_expense", "", "Amount at issue."),
        new("renewal_expense", "", "Amount at each later anniversary on which a premium is due."),
        new("claim_expense", "", "Amount paid with a death or maturity benefit."),
        new("initial_commission", "", "Share of each premium in the first year.", true),
        new("renewal_commission", "", "Share of each premium in later years.", true),
        new("initial_expense_per_sum", "", "Share of the sum, at issue.", true),
        new("renewal_expense_per_sum", "", "Share of the sum, with each renewal expense.", true),
        new("maintenance_expense", "", "Amount at the start of every year in force."),
        new("maintenance_expense_per_sum", "", "Share of the sum, every year in force.", true),
        new("inflation_rate", "", "Yearly growth of renewal, maintenance and claim expenses.", true),
        new("premium_tax", "", "Share of each premium.", true),
    ];

    public static PolicyColumn[] All { get; } =
    [
        new("table", Life + "table", "The life's table, or name@hash. Later lives: table2, age2 and so on."),
        new("age", Life + "age", "Whole years at issue."),
        new("interest", Basis + "interest_rate", "Effective yearly rate, such as 3% or 0.03.", true),
        new("plan", Benefit + "plan", "whole-life, term, pure-endowment, endowment, annuity-due, annuity-immediate, "
            + "survivorship, survivorship-second or reversionary-annuity. Later benefits: plan2, sum2 and so on."),
        new("sum", Benefit + "sum", "Sum assured, or an annuity's yearly amount."),
        new("term", Benefit + "term_years", "Years of cover or payments, after the deferral."),
        new("defer", Benefit + "defer_years", "Years before cover or payments start."),
        new("min_alive", "policy.min_alive", "The status holds while this many live; 1 is last survivor."),
        new("pay_years", Premium + "pay_years", "Years of premiums."),
        new("frequency", Premium + "frequency", "Premium instalments a year."),
        new("annuity_frequency", Benefit + "annuity_frequency", "Annuity payments a year."),
        new("method", Basis + "method", "udd, woolhouse2, woolhouse3 or constant-force."),
        new("death_timing", Benefit + "death_timing", "end-of-year or immediate."),
        new("stage_years", Scale, "Years between changes of premium."),
        new("steps", Scale, "The number of changes."),
        new("step", Scale, "Each change, in money a year: Laundy's case 1, or case 2 with first_premium."),
        new("first_premium", Scale, "The first stage's yearly premium: case 3."),
        new("given_premiums", Scale, "Every stage's premium but the last, separated by |: case 4."),
        new("step_ratio", Scale, "Each change as a share of the first premium: case 5.", true),
        new("stages", Scale, "The general form: years:fixed:multiple, separated by |, such as 10:0:1|10:0:0.5."),
        new("premium", Premium + "given_premium", "The first yearly premium, to solve for the sum that it buys."),
        new("stop_at_first_death", Premium + "stop_at_first_death", "Premiums stop at the first death."),
        new("birth_date", Life + "birth_date", "YYYY-MM-DD, in place of the age."),
        new("issue_date", "policy.issue_date", "YYYY-MM-DD."),
        new("issue_year", "policy.issue_year", "The calendar year of issue, for improvement."),
        new("age_rule", "policy.age_rule", "last-birthday, nearest-birthday or next-birthday."),
        new("blend", Life + "blend", "Tables and weights in place of the table, such as sult:60%|carlisle:40%."),
        new(
            "years_since_selection",
            Life + "years_since_selection",
            "On a select table, years from selection to issue."),
        new("ultimate", Life + "ultimate", "On a select table, use the ultimate rates."),
        new("mortality_factor", Life + "mortality_factor", "Multiplies the life's rates.", true),
        new("age_shift", Life + "age_shift_years", "Years added to the age before the table is read."),
        new("flat_extra", Life + "flat_extra_rate", "Added to each year's rate of mortality.", true),
        new("flat_extra_years", Life + "flat_extra_years", "Years for which the flat extra applies."),
        new("improvement_scale", Life + "improvement.scale", "An improvement scale's name."),
        new("base_year", Life + "improvement.base_year", "The calendar year that the table's rates are for."),
        new("share_improvement", "policy.share_improvement", "Later lives take the first's improvement scale."),
        new("spot_rates", Basis + "spot_rates.rates", "Rates for terms of 1, 2, 3... years, separated by |.", true),
        new("forward_rates", Basis + "forward_rates.rates", "Rates for policy years 1, 2, 3...", true),
        new("sum_step", Benefit + "sum_step", "The amount rises by this each year."),
        new("sum_growth", Benefit + "sum_growth_rate", "The amount rises by this share each year.", true),
        new("amounts", Benefit + "amounts.values", "Each year's amount in place of the sum, separated by |."),
        new("mortgage_rate", Benefit + "mortgage_rate", "The sum follows a repayment mortgage at this rate.", true),
        new("maturity_sum", Benefit + "maturity_sum", "What an endowment pays at maturity."),
        new("return_premiums", Benefit + "return_premiums", "Also pays back the premiums on death."),
        new("guarantee_years", Benefit + "guarantee_years", "Years for which an annuity is certain."),
        new(
            "survivor_share",
            Benefit + "survivor_share",
            "The share of an annuity that continues to a survivor.",
            true),
        new("benefit_lives", Benefit + "life_indexes", "The lives that the benefit is on, from 1, separated by |."),
        new("benefit_min_alive", Benefit + "min_alive", "The benefit's own min_alive."),
        new("against_min_alive", Benefit + "against_min_alive", "For survivorship, how many of the others must live."),
        .. ExpenseColumns.Select(column => column with { Path = $"{Basis}expenses.{column.Name}" }),
        new("policy_fee", Premium + "policy_fee", "Added to each year's premium."),
        new("modal_loading", Premium + "modal_loading", "A fixed loading in place of true instalments.", true),
        new("rounding", Premium + "rounding.increment", "The amount to bill is a multiple of this. Default: 0.01."),
        new("rounding_mode", Premium + "rounding.mode", "half-up, half-even, up or down."),
        new("duration", Valuation + "duration_years", "Years from issue at which to give the reserve."),
        new("valuation_date", Valuation + "valuation_date", "YYYY-MM-DD, in place of the duration."),
        new("schedule", Valuation + "schedule", "Give the policy value at every anniversary."),
        new("reserve_method", Valuation + "method", "gross, net, zillmer or full-preliminary-term."),
        new("zillmer_rate", Valuation + "zillmer_rate", "The Zillmer allowance, as a share of the sum.", true),
        new(
            "premiums_in_force",
            Valuation + "stage_premiums",
            "Each stage's yearly premium, in place of those solved."),
        new("alive", Valuation + "alive_indexes", "The lives still alive, from 1, separated by |."),
        new("every_state", Valuation + "every_state", "Give policy values for every set of living lives."),
        new(
            "surrender_charges",
            Valuation + "surrender_charges",
            "The share kept on surrender in years 1, 2, 3...",
            true),
        new("paid_up_method", Valuation + "paid_up_method", "net, or gross for a sum that bears its own expenses."),
        .. OtherBasis("valuation", Valuation + "basis."),
        new("cash_flows", "cash_flows", "Give the expected cash flows."),
        new("risk", "risk", "Give the standard deviation of the loss, and the sensitivities."),
        new("interest_shift", "risk.interest_shift", "The sensitivities' change in interest. Default: 1%.", true),
        new("mortality_shift", "risk.mortality_shift", "Their change in mortality. Default: 10%.", true),
        new("risk_discount_rate", Profit + "risk_discount_rate", "Give a profit test at this rate.", true),
        new("lapse_rates", Profit + "lapse_rates", "The share surrendered at the end of years 1, 2, 3...", true),
        new("target_margin", Profit + "target_margin", "Also solve the premium that gives this margin.", true),
        .. OtherBasis("experience", Profit + "experience."),
    ];

    private static Dictionary<string, PolicyColumn> ByName { get; } = All.ToDictionary(column => column.Name);

    /// <summary>The column with its index filled in; null if the name is not known.</summary>
    public static PolicyColumn? Find(string name)
    {
        var stem = name.TrimEnd("0123456789".ToCharArray());
        if (!ByName.TryGetValue(stem, out var column))
        {
            return null;
        }

        var most = column.Path.StartsWith(Life, StringComparison.Ordinal) ? MostLives : MostBenefits;
        var number = 1;
        return stem == name || (column.Path.Contains('#') && int.TryParse(name.AsSpan(stem.Length), out number)
            && number >= 2 && number <= most && name == $"{stem}{number}")
            ? column with { Name = name, Path = column.Path.Replace("#", $"{number - 1}") }
            : null;
    }

    /// <summary>Puts "path: description" in terms of columns.</summary>
    public static string Translate(string message)
    {
        var colon = message.IndexOf(':');
        var (path, description) = (message[..colon].Replace(".expense_changes.", ".expenses."), message[colon..]);
        var number = Index().Match(path) is { Success: true } index
            ? int.Parse(index.Groups[1].Value, CultureInfo.InvariantCulture) + 1
            : 1;
        var general = Index().Replace(path, "[#]", 1);
        var column = All.FirstOrDefault(each => each.Path == general)
            ?? All.FirstOrDefault(each => each.Path.StartsWith(general, StringComparison.Ordinal))
            ?? All.FirstOrDefault(each => general.StartsWith(each.Path + "[", StringComparison.Ordinal));
        var name = column is null ? ScaleColumn(path) : column.Name + (number > 1 ? $"{number}" : "");
        return name
            + description
                .Replace("given_premium ", "premium ")
                .Replace("defer_years", "defer")
                .Replace("alive_indexes", "alive");
    }

    private static string ScaleColumn(string path) => path.Split('.') switch
    {
        ["policy", "premium", "custom", ..] => "stages",
        ["policy", "premium", "given_all_but_last"] or [.., "premiums"] => "given_premiums",
        [.., "step_amount"] => "step",
        ["policy", "premium", "given_first"] => "first_premium",
        ["policy", "premium", "given_step_ratio"] => "step_ratio",
        ["policy", "premium", _] => "step",
        ["policy", "premium", _, var field] => field,
        _ => path,
    };

    private static IEnumerable<PolicyColumn> OtherBasis(string prefix, string path) =>
        new PolicyColumn[]
        {
            new("interest", "interest_rate", "Its rate of interest.", true),
            new("spot_rates", "spot_rates.rates", "Its spot rates.", true),
            new("forward_rates", "forward_rates.rates", "Its forward rates.", true),
            new("tables", "tables", "Its table, or one for each life."),
            new("mortality_factor", "mortality_factor", "Multiplies every life's rates.", true),
            new("keep_expenses", "expense_changes", "Expenses that are not given stay as priced."),
        }
            .Concat(
                ExpenseColumns.Select(column =>
                    column with
                    {
                        Path = $"expenses.{column.Name}",
                        Help = "Any one replaces all expenses, unless they are kept.",
                    }))
            .Select(column => new PolicyColumn(
                $"{prefix}_{column.Name}",
                path + column.Path,
                $"The {prefix} basis. {column.Help}",
                column.IsRate));

    [GeneratedRegex(@"\[(\d+)\]")]
    private static partial Regex Index();
}
