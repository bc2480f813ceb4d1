using PremiumGrid.Actuarial;
using PremiumGrid.Actuarial.Policies;
using PremiumGrid.Actuarial.Reserves;
using Wire = PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Pricing.Requests;

/// <summary>Turns a request's options for policy values and profit tests into the engine's.</summary>
internal static class ValuationReader
{
    /// <exception cref="RefusalException">A choice is not known, or two contradict each other.</exception>
    public static ValuationOptions Read(ResolvedRequest resolved)
    {
        var wire = resolved.Request.Valuation ?? new();
        var problems = new Problems().In("valuation");
        var method = Field.Choice(problems, "method", (int)wire.Method, (int)Wire.ValuationMethod.FullPreliminaryTerm);
        var paidUp = Field.Choice(problems, "paid_up_method", (int)wire.PaidUpMethod, (int)Wire.PaidUpMethod.Gross);
        problems.ThrowIfAny();
        return new ValuationOptions
        {
            Method = (ValuationMethod)method,
            ZillmerRate = wire.HasZillmerRate ? wire.ZillmerRate : null,
            Basis = resolved.ValuationBasis,
            Expenses = Expenses("valuation.basis", wire.Basis, resolved.Policy.Expenses),
            StagePremiums = PremiumsInForce(resolved.Request),
            SurrenderCharges = wire.SurrenderCharges,
            PaidUpMethod = (PaidUpMethod)paidUp,
        };
    }

    /// <summary>Null for the premiums that are solved.</summary>
    public static IReadOnlyList<double>? PremiumsInForce(Wire.QuoteRequest request) =>
        request.Valuation?.StagePremiums is { Count: > 0 } premiums ? premiums : null;

    /// <summary>Another basis's expenses; null when they are the priced ones.</summary>
    /// <exception cref="RefusalException">They are given in both ways.</exception>
    public static Expenses? Expenses(string field, Wire.OtherBasis? other, Expenses priced)
    {
        if (other?.ExpenseChanges is not { } changes)
        {
            return PolicyReader.Read(other?.Expenses);
        }

        if (other.Expenses is not null)
        {
            throw new RefusalException($"{field}.expense_changes", $"was given with expenses; give one or the other");
        }

        return new()
        {
            InitialExpense = changes.HasInitialExpense ? changes.InitialExpense : priced.InitialExpense,
            RenewalExpense = changes.HasRenewalExpense ? changes.RenewalExpense : priced.RenewalExpense,
            ClaimExpense = changes.HasClaimExpense ? changes.ClaimExpense : priced.ClaimExpense,
            InitialCommission = changes.HasInitialCommission ? changes.InitialCommission : priced.InitialCommission,
            RenewalCommission = changes.HasRenewalCommission ? changes.RenewalCommission : priced.RenewalCommission,
            InitialExpensePerSum =
                changes.HasInitialExpensePerSum ? changes.InitialExpensePerSum : priced.InitialExpensePerSum,
            RenewalExpensePerSum =
                changes.HasRenewalExpensePerSum ? changes.RenewalExpensePerSum : priced.RenewalExpensePerSum,
            MaintenanceExpense = changes.HasMaintenanceExpense ? changes.MaintenanceExpense : priced.MaintenanceExpense,
            MaintenanceExpensePerSum = changes.HasMaintenanceExpensePerSum
                ? changes.MaintenanceExpensePerSum
                : priced.MaintenanceExpensePerSum,
            InflationRate = changes.HasInflationRate ? changes.InflationRate : priced.InflationRate,
            PremiumTax = changes.HasPremiumTax ? changes.PremiumTax : priced.PremiumTax,
        };
    }
}
