using System.Diagnostics.CodeAnalysis;

namespace PremiumGrid.Actuarial;

/// <summary>Collects what is wrong with some input, so that one refusal names every field.</summary>
internal sealed class Problems
{
    private List<Problem>? _found;
    private string? _parent;
    private int _index = -1;

    public int Count => _found?.Count ?? 0;

    public bool Mentions(string parent) =>
        _found?.Exists(problem => problem.Field.StartsWith(parent, StringComparison.Ordinal)) ?? false;

    /// <summary>Places the fields named from here on under a parent, or under one element of a list.</summary>
    public Problems In(string? parent, int index = -1)
    {
        (_parent, _index) = (parent, index);
        return this;
    }

    public void Add(string field, FormattableString description)
    {
        var parent = _index < 0 ? _parent : $"{_parent}[{_index}]";
        var path = parent is null ? field : $"{parent}.{field}";
        (_found ??= []).Add(new Problem(path, FormattableString.Invariant(description)));
    }

    public void Add(RefusalException refusal)
    {
        foreach (var problem in refusal.Problems)
        {
            Add(problem.Field, $"{problem.Description}");
        }
    }

    public bool Whole(string field, int value, int least, int most)
    {
        var allowed = value >= least && value <= most;
        if (!allowed)
        {
            Add(field, $"{value} is not allowed; give a whole number from {least} to {most}");
        }

        return allowed;
    }

    public bool Between(string field, double value, double least, double most)
    {
        var allowed = value >= least && value <= most;
        if (!allowed)
        {
            Add(field, $"{value} is not allowed; give a number from {least:G6} to {most:G6}");
        }

        return allowed;
    }

    public bool Positive(string field, double value, double most)
    {
        var allowed = value > 0 && value <= most;
        if (!allowed)
        {
            Add(field, $"{value} is not allowed; give a number above 0 and at most {most:G6}");
        }

        return allowed;
    }

    /// <summary>An amount of money that is not negative.</summary>
    public bool Amount(string field, double value) => Between(field, value, 0, Limits.MaxAmount);

    /// <summary>A fraction up to 1, where 3 might have been meant as 3%.</summary>
    public bool Share(string field, double value, double least = 0)
    {
        var allowed = value >= least && value <= 1;
        if (!allowed)
        {
            Add(field, $"{value} is not allowed; give a fraction from {least} to 1, such as 0.03 for 3%");
        }

        return allowed;
    }

    public bool Rate(string field, double value)
    {
        var allowed = value > Limits.InterestFloor && value < Limits.InterestCeiling;
        if (!allowed)
        {
            Add(
                field,
                $"{value} is not allowed; give a rate above -0.1 (-10%) and below 1 (100%), such as 0.03 for 3%");
        }

        return allowed;
    }

    /// <summary>A yearly change, up or down, of less than 100%.</summary>
    public bool Growth(string field, double value)
    {
        var allowed = Math.Abs(value) < 1;
        if (!allowed)
        {
            Add(field, $"{value} is not allowed; give a fraction above -1 and below 1, such as 0.03 for 3%");
        }

        return allowed;
    }

    public bool Length(string field, int count, int least, int most)
    {
        var allowed = count >= least && count <= most;
        if (!allowed)
        {
            Add(field, $"{count} were given; give from {least} to {most}");
        }

        return allowed;
    }

    public bool Required<T>(string field, [NotNullWhen(true)] T? value, string remedy)
    {
        if (value is null)
        {
            Add(field, $"is required; {remedy}");
        }

        return value is not null;
    }

    public void ThrowIfAny()
    {
        if (_found is not null)
        {
            throw new RefusalException(_found);
        }
    }
}
