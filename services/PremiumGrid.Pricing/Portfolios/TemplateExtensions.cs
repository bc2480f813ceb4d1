using Wire = PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Pricing.Portfolios;

/// <summary>Reaches the parts of a template that an array or an axis fills, adding those that it left out.</summary>
internal static class TemplateExtensions
{
    public static Wire.Life LifeAt(this Wire.Policy policy, int index)
    {
        while (policy.Lives.Count <= index)
        {
            policy.Lives.Add(new Wire.Life());
        }

        return policy.Lives[index];
    }

    public static Wire.Benefit FirstBenefit(this Wire.Policy policy)
    {
        if (policy.Benefits.Count == 0)
        {
            policy.Benefits.Add(new Wire.Benefit());
        }

        return policy.Benefits[0];
    }
}
