namespace PremiumGrid.Actuarial;

/// <summary>One reason why input cannot be priced.</summary>
/// <param name="Field">The input's path, spelt as in the gRPC API, such as <c>benefits[0].term_years</c>.</param>
/// <param name="Description">What was given, what is allowed and what to do.</param>
public sealed record Problem(string Field, string Description)
{
    private Phrase? _phrase;

    /// <summary>The description in parts.</summary>
    internal Phrase Phrase => Phrase.Matching(_phrase, Description);

    /// <summary>Two problems that read the same are equal, however they were made.</summary>
    public bool Equals(Problem? other) => other is not null && Field == other.Field && Description == other.Description;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Field, Description);

    internal static Problem Of(string field, Phrase description) =>
        new(field, description.ToString()) { _phrase = description };
}

/// <summary>The input cannot be priced. It is thrown in place of any doubtful figure.</summary>
public sealed class RefusalException : Exception
{
    internal RefusalException(IReadOnlyList<Problem> problems)
        : base(string.Join("; ", problems.Select(problem => $"{problem.Field}: {problem.Description}")))
    {
        Problems = problems;
    }

    internal RefusalException(string field, Phrase description)
        : this([Problem.Of(field, description)])
    {
    }

    /// <summary>Every reason found; at least one.</summary>
    public IReadOnlyList<Problem> Problems { get; }

    /// <summary>The same refusal, with its fields placed under a parent.</summary>
    internal RefusalException Under(string parent) =>
        new([.. Problems.Select(problem => problem with { Field = $"{parent}.{problem.Field}" })]);
}
