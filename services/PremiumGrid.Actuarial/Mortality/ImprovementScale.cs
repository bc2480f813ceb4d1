using System.Collections.Immutable;

namespace PremiumGrid.Actuarial.Mortality;

/// <summary>
/// Yearly rates of mortality improvement by age, or by age and calendar year. Outside its ages, and past its last
/// year, the nearest value continues.
/// </summary>
public sealed class ImprovementScale
{
    private readonly ImmutableArray<ImmutableArray<double>> _rows;
    private readonly int _firstAge;

    /// <summary>Makes a scale.</summary>
    /// <param name="name">What messages call the scale.</param>
    /// <param name="firstAge">The age of the first row.</param>
    /// <param name="rows">For each age, one rate, or the improvement into each calendar year.</param>
    /// <param name="firstYear">The calendar year of each row's first rate; null for a scale by age alone.</param>
    /// <exception cref="RefusalException">The rows differ in length, or a rate is not between -1 and 1.</exception>
    public ImprovementScale(string name, int firstAge, IEnumerable<IEnumerable<double>> rows, int? firstYear = null)
    {
        Name = name;
        FirstYear = firstYear;
        _firstAge = firstAge;
        _rows = [.. rows.Select(row => row.ToImmutableArray())];

        var problems = new Problems();
        problems.Whole("first_age", firstAge, 0, Limits.MaxAge);
        problems.Length("scale_rows", _rows.Length, 1, Limits.MaxAge + 1 - firstAge);
        if (firstYear is { } year)
        {
            problems.Whole("first_year", year, Limits.FirstCalendarYear, Limits.LastCalendarYear);
        }

        for (var i = 0; i < _rows.Length && problems.Count == 0; i++)
        {
            var wanted = firstYear is null ? 1 : Math.Clamp(_rows[0].Length, 1, Limits.MaxYears);
            if (_rows[i].Length != wanted)
            {
                problems.Add("scale_rows", $"age {firstAge + i} has {_rows[i].Length} rates; give {wanted}");
            }
            else if (_rows[i].Any(rate => !(Math.Abs(rate) < 1)))
            {
                problems.Add("scale_rows", $"age {firstAge + i} has a rate outside -1 to 1; give fractions");
            }
        }

        problems.ThrowIfAny();
    }

    /// <summary>What messages call the scale.</summary>
    public string Name { get; }

    internal int? FirstYear { get; }

    /// <summary>What the store's review suspects of it, in words.</summary>
    internal string[] Doubts { get; set; } = [];

    /// <summary>q(x, year) / q(x, baseYear): the product of 1 − s(x, y) over the years between.</summary>
    internal double Factor(int age, int baseYear, int year)
    {
        var row = _rows[Math.Clamp(age - _firstAge, 0, _rows.Length - 1)];
        var product = 1.0;
        for (var y = Math.Min(baseYear, year) + 1; y <= Math.Max(baseYear, year); y++)
        {
            product *= 1 - row[Math.Min(y - (FirstYear ?? y), row.Length - 1)];
        }

        return year >= baseYear ? product : 1 / product;
    }
}
