using PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Policies.Rows;

/// <summary>Tells from the stage columns which of Laundy's cases is meant.</summary>
internal static class ScaleReader
{
    private static readonly string[] Cases = ["stages", "given_premiums", "step_ratio", "first_premium", "step"];

    public static void Read(Dictionary<string, string> cells, Premium premium)
    {
        switch (Cases.Where(cells.ContainsKey).ToArray())
        {
            case ["stages"] when cells.Count == 1:
                premium.Custom = new() { Stages = { cells["stages"].Split('|').Select(ReadStage) } };
                break;
            case ["stages"]:
                throw new InputException("stages", "has its own lengths; leave out stage_years and steps");
            case ["given_premiums"]:
                var given = cells["given_premiums"].Split('|').Select(text => Input.Number("given_premiums", text));
                var scale = new GivenAllButLast { Premiums = { given } };
                if (cells.TryGetValue("steps", out var steps) && Whole("steps") != scale.Premiums.Count)
                {
                    throw new InputException(
                        "steps",
                        $"{steps} contradicts {scale.Premiums.Count} given_premiums; leave it out");
                }

                scale.StageYears = Whole("stage_years");
                premium.GivenAllButLast = scale;
                break;
            case ["step_ratio"]:
                var ratio = Input.Rate("step_ratio", cells["step_ratio"]);
                premium.GivenStepRatio = new()
                {
                    StageYears = Whole("stage_years"),
                    Steps = Whole("steps"),
                    StepRatio = ratio,
                };
                break;
            case ["first_premium"]:
                premium.GivenFirst = new()
                {
                    StageYears = Whole("stage_years"),
                    Steps = Whole("steps"),
                    FirstPremium = Money("first_premium"),
                };
                break;
            case ["step"]:
                premium.GivenStep = new()
                {
                    StageYears = Whole("stage_years"),
                    Steps = Whole("steps"),
                    StepAmount = Money("step"),
                };
                break;
            case ["first_premium", "step"]:
                premium.GivenFirstAndStep = new()
                {
                    StageYears = Whole("stage_years"),
                    Steps = Whole("steps"),
                    FirstPremium = Money("first_premium"),
                    StepAmount = Money("step"),
                };
                break;
            case [var first, .., var last]:
                throw new InputException(first, $"contradicts {last}; give one or the other");
            default:
                throw new InputException(
                    "step",
                    "is required with stages, unless step_ratio, first_premium or given_premiums is given");
        }

        int Whole(string name) => Input.Whole(
            name, cells.GetValueOrDefault(name) ?? throw new InputException(name, "is required for staged premiums"));

        double Money(string name) => Input.Number(name, cells[name]);
    }

    private static Stage ReadStage(string text)
    {
        if (text.Split(':', StringSplitOptions.TrimEntries) is not [var years, var known, var multiple])
        {
            throw new InputException("stages", $"'{text}' is not a stage; give years:fixed:multiple, such as 10:0:1");
        }

        var stage = new Stage
        {
            FixedAmount = Input.Number("stages", known),
            Multiple = Input.Number("stages", multiple),
        };
        if (years.Length > 0)
        {
            stage.Years = Input.Whole("stages", years);
        }

        return stage;
    }
}
