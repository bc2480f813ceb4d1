using PremiumGrid.Actuarial.Mortality;

namespace PremiumGrid.Actuarial.Elements;

/// <summary>One year of Oakes's elementary values for lives x and y.</summary>
/// <param name="Values">
/// The endowments on x, y and both; the assurances on x and y; x against y, and y against x.
/// </param>
/// <param name="DeathsPerSurvivor">d(x+t−1)/l(x+t); null when nobody is left.</param>
/// <param name="MidYearSurvival">l(y+t−½)/l(y).</param>
internal sealed record ElementaryYear(double[] Values, double? DeathsPerSurvivor, double MidYearSurvival)
{
    public static IEnumerable<ElementaryYear> Of(InsuredLife x, InsuredLife y, double interest)
    {
        var (px, py, discount) = (1.0, 1.0, 1.0);
        for (var t = 0; t < Math.Max(x.YearsInTable, y.YearsInTable); t++)
        {
            var (dx, dy) = (px * x.Rate(t), py * y.Rate(t));
            var (midX, midY) = (px - (dx / 2), py - (dy / 2));
            (px, py, discount) = (px - dx, py - dy, discount / (1 + interest));
            double[] chances = [px, py, px * py, dx, dy, dx * midY, dy * midX];
            yield return new([.. chances.Select(chance => discount * chance)], px > 0 ? dx / px : null, midY);
        }
    }

    /// <summary>The common logarithm, plus 10 when negative; null for 0.</summary>
    public static double? Logarithm(double? value) => value > 0 ? Math.Log10(value.Value) + (value < 1 ? 10 : 0) : null;
}
