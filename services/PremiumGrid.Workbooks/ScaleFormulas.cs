using Wire = PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Workbooks;

/// <summary>Writes each stage's premium in terms of the inputs of the scale, as the request gave them.</summary>
internal sealed class ScaleFormulas(Wire.Premium premium, InputSheet inputs)
{
    /// <summary>Stage k, from 0. With a given premium the scale is known, and the unknown is the sum.</summary>
    public LiveAmount Stage(int k, int count)
    {
        var (stage, first) = (AsGiven(k, count), AsGiven(0, count));
        if (!premium.HasGivenPremium || stage.Multiple == "0")
        {
            return stage;
        }

        var given = inputs.Add("given_premium", premium.GivenPremium, "premium", index: 0);
        var solved = $"IF({first.Multiple}=0,0,({given}-{first.Known})/{first.Multiple})";
        return new($"{stage.Known}+{stage.Multiple}*{(first is ("0", "1", _) ? given : solved)}");
    }

    private LiveAmount AsGiven(int k, int count) => premium switch
    {
        { GivenStep: { } scale } => new(k == 0 ? "0" : $"{k}*{Step(scale.StepAmount)}", "1"),
        { GivenFirstAndStep: { } scale } when k < count - 1 =>
            new(First(scale.FirstPremium) + (k == 0 ? "" : $"+{k}*{Step(scale.StepAmount)}")),
        { GivenFirst: { } scale } => new(First(scale.FirstPremium), $"{k}"),
        { GivenAllButLast: { } scale } when k < count - 1 => new(
            OfStage("premium", scale.Premiums[k], k, "yearly premium")),
        { GivenStepRatio: { } scale } when k > 0 => new(
            "0",
            $"(1+{k}*{inputs.Add("step_ratio", scale.StepRatio)})"),
        { Custom.Stages: { } stages } => new(
            OfStage("fixed_amount", stages[k].FixedAmount, k, "known part"),
            OfStage("multiple", stages[k].Multiple, k, "multiple of the unknown")),
        _ => new("0", "1"),
    };

    private string Step(double amount) => inputs.Add("step", amount);

    private string First(double amount) => inputs.Add("first_premium", amount);

    private string OfStage(string name, double value, int k, string label) =>
        inputs.Add($"{name}_{k + 1}", value, $"Stage {k + 1}: {label}", "Part of the scale of premiums.");
}
