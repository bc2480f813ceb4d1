namespace PremiumGrid.Actuarial.Policies;

/// <summary>The premium for a run of policy years: a known part plus a multiple of the unknown.</summary>
/// <param name="Years">The stage's length; null for a last stage that runs to the end of premiums.</param>
/// <param name="FixedAmount">The known part.</param>
/// <param name="Multiple">The multiple of the unknown.</param>
public readonly record struct Stage(int? Years, double FixedAmount, double Multiple);

/// <summary>A list of stages. Level premiums and Laundy's five cases are ways of filling it in.</summary>
public sealed class PremiumScale
{
    private PremiumScale(Stage[] stages, string field, string unknownName)
    {
        Stages = stages;
        Field = field;
        UnknownName = unknownName;
    }

    /// <summary>The same premium every year.</summary>
    public static PremiumScale Level { get; } = new([new(null, 0, 1)], "premium", "premium");

    internal Stage[] Stages { get; }

    /// <summary>The path that a refusal of this scale names.</summary>
    internal string Field { get; }

    internal string UnknownName { get; }

    private Func<double, PremiumScale>? ForFirstPremium { get; init; }

    private Func<double, PremiumScale>? ForStep { get; init; }

    /// <summary>Laundy's case 1: solves the first premium.</summary>
    /// <param name="stageYears">Years between changes.</param>
    /// <param name="steps">The number of changes.</param>
    /// <param name="stepAmount">Each change, in money.</param>
    public static PremiumScale GivenStep(int stageYears, int steps, double stepAmount)
    {
        var problems = new Problems().In("premium.given_step");
        problems.Between("step_amount", stepAmount, -Limits.MaxAmount, Limits.MaxAmount);
        return Stepped(problems, "given_step", "first premium", stageYears, steps, k => (k * stepAmount, 1))
            .Restated(null, step => GivenStep(stageYears, steps, step));
    }

    /// <summary>Laundy's case 2: solves the last stage's premium.</summary>
    /// <param name="stageYears">Years between changes.</param>
    /// <param name="steps">The number of changes.</param>
    /// <param name="firstPremium">The first stage's yearly premium.</param>
    /// <param name="stepAmount">Each change but the last, in money.</param>
    public static PremiumScale GivenFirstAndStep(int stageYears, int steps, double firstPremium, double stepAmount)
    {
        var problems = new Problems().In("premium.given_first_and_step");
        problems.Amount("first_premium", firstPremium);
        problems.Between("step_amount", stepAmount, -Limits.MaxAmount, Limits.MaxAmount);
        return Stepped(problems, "given_first_and_step", "last premium", stageYears, steps, Premium).Restated(
            first => GivenFirstAndStep(stageYears, steps, first, stepAmount),
            step => GivenFirstAndStep(stageYears, steps, firstPremium, step));

        (double, double) Premium(int k) => k < steps ? (firstPremium + (k * stepAmount), 0) : (0, 1);
    }

    /// <summary>Laundy's case 3: solves the step.</summary>
    /// <param name="stageYears">Years between changes.</param>
    /// <param name="steps">The number of changes.</param>
    /// <param name="firstPremium">The first stage's yearly premium.</param>
    public static PremiumScale GivenFirst(int stageYears, int steps, double firstPremium)
    {
        var problems = new Problems().In("premium.given_first");
        problems.Amount("first_premium", firstPremium);
        return Stepped(problems, "given_first", "step", stageYears, steps, k => (firstPremium, k))
            .Restated(first => GivenFirst(stageYears, steps, first), null);
    }

    /// <summary>Laundy's case 4: solves the last stage's premium.</summary>
    /// <param name="stageYears">Years between changes.</param>
    /// <param name="premiums">The yearly premium of each stage but the last.</param>
    public static PremiumScale GivenAllButLast(int stageYears, IReadOnlyList<double> premiums)
    {
        var problems = new Problems().In("premium.given_all_but_last");
        problems.Length("premiums", premiums.Count, 1, Limits.MaxStages - 1);
        problems.EachAmount("premiums", premiums);
        problems.ThrowIfAny();
        return Stepped(problems, "given_all_but_last", "last premium", stageYears, premiums.Count, Premium);

        (double, double) Premium(int k) => k < premiums.Count ? (premiums[k], 0) : (0, 1);
    }

    /// <summary>Laundy's case 5: solves the first premium.</summary>
    /// <param name="stageYears">Years between changes.</param>
    /// <param name="steps">The number of changes.</param>
    /// <param name="stepRatio">Each change as a share of the first premium, not compounded.</param>
    public static PremiumScale GivenStepRatio(int stageYears, int steps, double stepRatio)
    {
        var problems = new Problems().In("premium.given_step_ratio");
        problems.Between("step_ratio", stepRatio, -1, 100);
        return Stepped(problems, "given_step_ratio", "first premium", stageYears, steps, k => (0, 1 + (k * stepRatio)));
    }

    /// <summary>The general form: stages of any length.</summary>
    /// <param name="stages">Up to 150. When every stage has a length, their total is the premium term.</param>
    public static PremiumScale Custom(params IReadOnlyList<Stage> stages)
    {
        var problems = new Problems().In("premium.custom");
        problems.Length("stages", stages.Count, 1, Limits.MaxStages);
        problems.ThrowIfAny();
        for (var i = 0; i < stages.Count; i++)
        {
            problems.In("premium.custom.stages", i);
            problems.Between("fixed_amount", stages[i].FixedAmount, -Limits.MaxAmount, Limits.MaxAmount);
            problems.Between("multiple", stages[i].Multiple, -Limits.MaxAmount, Limits.MaxAmount);
            if (stages[i].Years is { } years)
            {
                problems.Whole("years", years, 1, Limits.MaxYears);
            }
            else if (i < stages.Count - 1)
            {
                problems.Add("years", $"is required; only the last stage may leave out its length");
            }
        }

        problems.ThrowIfAny();
        return new([.. stages], "premium.custom.stages", "unknown");
    }

    /// <exception cref="RefusalException">This kind of scale states no first premium.</exception>
    internal PremiumScale WithFirstPremium(double premium) =>
        ForFirstPremium?.Invoke(premium) ?? throw new RefusalException(Field, $"this scale states no first premium");

    /// <exception cref="RefusalException">This kind of scale states no step in money.</exception>
    internal PremiumScale WithStep(double step) =>
        ForStep?.Invoke(step) ?? throw new RefusalException(Field, $"this scale states no step as an amount");

    private PremiumScale Restated(Func<double, PremiumScale>? forFirstPremium, Func<double, PremiumScale>? forStep) =>
        new(Stages, Field, UnknownName) { ForFirstPremium = forFirstPremium, ForStep = forStep };

    private static PremiumScale Stepped(
        Problems problems,
        string pattern,
        string unknown,
        int stageYears,
        int steps,
        Func<int, (double, double)> premium)
    {
        problems.Whole("stage_years", stageYears, 1, Limits.MaxYears);
        if (steps is < 1 or >= Limits.MaxStages)
        {
            var most = Limits.MaxStages - 1;
            problems.Add("steps", $"{steps} is not allowed; give 1 to {most}, for at most {Limits.MaxStages} stages");
        }

        problems.ThrowIfAny();
        var stages = new Stage[steps + 1];
        for (var k = 0; k <= steps; k++)
        {
            var (known, multiple) = premium(k);
            stages[k] = new Stage(k < steps ? stageYears : null, known, multiple);
        }

        return new(stages, $"premium.{pattern}", unknown);
    }
}
