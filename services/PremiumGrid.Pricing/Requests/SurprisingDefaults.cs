using PremiumGrid.Actuarial;
using PremiumGrid.Actuarial.Premiums;
using Wire = PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Pricing.Requests;

/// <summary>Warns where something given earlier in the request is, by default, not carried over.</summary>
internal static class SurprisingDefaults
{
    public static void InBasis(Wire.Policy policy, ref WarningList warnings)
    {
        if (policy.Lives[0].Improvement is null || policy.HasShareImprovement)
        {
            return;
        }

        for (var i = 1; i < policy.Lives.Count; i++)
        {
            var life = policy.Lives[i];
            var hasUnimprovedTable = life.Table.Length > 0 || life.Blend.Any(share => share.Improvement is null);
            if (hasUnimprovedTable && life.Improvement is null)
            {
                warnings.Add(
                    WarningKind.SurprisingDefault,
                    $"lives[{i}].improvement.scale",
                    $"life {i + 1} names its own table, so it does not take the first life's improvement; "
                    + $"give it a scale of its own, or set {Say.Field("policy.share_improvement")} to true, "
                    + $"or to false if this is meant");
            }
        }
    }

    public static void InTerms(Wire.QuoteRequest request, ref WarningList warnings)
    {
        var priced = request.Policy.Basis.Expenses;
        DroppedExpenses("valuation.basis", "valuation", priced, request.Valuation?.Basis?.Expenses, ref warnings);
        DroppedExpenses(
            "profit_test.experience",
            "experience",
            priced,
            request.ProfitTest?.Experience?.Expenses,
            ref warnings);
    }

    private static void DroppedExpenses(
        string parent,
        string basis,
        Wire.Expenses? priced,
        Wire.Expenses? other,
        ref WarningList warnings)
    {
        if (priced is null || other is null)
        {
            return;
        }

        var dropped = Wire.Expenses.Descriptor.Fields.InDeclarationOrder()
            .Where(field => (double)field.Accessor.GetValue(priced) != 0 && (double)field.Accessor.GetValue(other) == 0)
            .Select(field => Say.Field($"{parent}.expenses.{field.Name}"))
            .ToList();
        if (dropped.Count > 0)
        {
            warnings.Add(
                WarningKind.SurprisingDefault,
                $"{parent}.expense_changes",
                $"without this, the {basis} expenses replace all the priced ones, "
                + $"so that basis has no {Say.List(dropped)}; use it to change only those given");
        }
    }
}
