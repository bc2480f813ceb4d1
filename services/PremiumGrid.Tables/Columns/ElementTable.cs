using PremiumGrid.Actuarial;
using PremiumGrid.Actuarial.Elements;
using PremiumGrid.Actuarial.Mortality;
using PremiumGrid.Contracts.Tables.V1;
using PremiumGrid.Hosting;

namespace PremiumGrid.Tables.Columns;

/// <summary>Lays out Oakes's elementary values.</summary>
internal static class ElementTable
{
    /// <exception cref="RefusalException">The request is bad.</exception>
    public static ComputeElementsResponse Compute(
        ComputeElementsRequest request,
        ResolvedTable first,
        ResolvedTable second)
    {
        var problems = new Problems();
        int? issueYear = request.HasIssueYear ? request.IssueYear : null;
        var x = LifeOf(problems, "", first, request.HasAge ? request.Age : null, issueYear);
        var y = LifeOf(problems, "second_", second, request.HasSecondAge ? request.SecondAge : null, issueYear);
        problems.Required(
            "interest_rate",
            request.HasInterestRate ? request.InterestRate : (double?)null,
            "give a rate such as 0.03");
        problems.Rate("interest_rate", request.InterestRate);
        problems.Rate("other_interest_rate", request.OtherInterestRate);
        if (issueYear is not null && !new[] { first, second }.Any(each => each.Table?.Kind == TableKind.Generational))
        {
            problems.Add("issue_year", $"is for a generational table; leave it out");
        }

        problems.ThrowIfAny();

        var response = new ComputeElementsResponse { Tables = { first.Table.Version, second.Table.Version } };
        Func<double?, double?> shown = request.Logarithms ? ElementaryYear.Logarithm : value => value;
        double[] sums = [], otherSums = [];
        foreach (var (t, year) in ElementaryYear.Of(x, y, request.InterestRate).Index())
        {
            var passage = Math.Pow((1 + request.InterestRate) / (1 + request.OtherInterestRate), t + 1);
            var other = Array.ConvertAll(year.Values, value => value * passage);
            (sums, otherSums) = t == 0 ? (year.Values, other) : (Add(sums, year.Values, 1), Add(otherSums, other, 1));
            var row = new ElementYear
            {
                Year = t + 1,
                Yearly = Write(year.Values, shown),
                Accumulated = Write(sums, shown),
            };
            Set(shown(year.DeathsPerSurvivor), value => row.DeathsPerSurvivor = value);
            Set(shown(year.MidYearSurvival), value => row.MidYearSurvival = value);
            if (request.HasOtherInterestRate)
            {
                row.YearlySubtraction = Write(Add(year.Values, other, -1), value => value);
                row.AccumulatedSubtraction = Write(Add(sums, otherSums, -1), value => value);
                (row.YearlyAtOtherRate, row.AccumulatedAtOtherRate) = (Write(other, shown), Write(otherSums, shown));
            }

            response.Years.Add(row);
        }

        return response;
    }

    private static double[] Add(double[] left, double[] right, int sign) =>
        [.. left.Zip(right, (a, b) => a + (sign * b))];

    private static Elements Write(double[] values, Func<double?, double?> shown)
    {
        var elements = new Elements();
        foreach (var (field, value) in Elements.Descriptor.Fields.InFieldNumberOrder().Zip(values))
        {
            Set(shown(value), given => field.Accessor.SetValue(elements, given));
        }

        return elements;
    }

    private static void Set(double? value, Action<double> set)
    {
        if (value is { } given)
        {
            set(given);
        }
    }

    private static InsuredLife LifeOf(Problems problems, string prefix, ResolvedTable found, int? age, int? issueYear)
    {
        if (found.Table is null or { Kind: TableKind.ImprovementScale })
        {
            problems.Add(
                $"{prefix}table",
                $"{(found.HasError ? found.Error : "this is a scale; give a mortality table")}");
        }
        else if (problems.Required($"{prefix}age", age, "give whole years"))
        {
            try
            {
                var life = new Life(found.Table.ToEngine(), age.Value) { IssueYear = issueYear };
                return new InsuredLife(life.ToBasis().Build(), age.Value);
            }
            catch (RefusalException refusal)
            {
                var (field, description) = refusal.Problems[0];
                problems.Add(prefix + (field == "table" ? field : "age"), $"{description}");
            }
        }

        return default;
    }
}
