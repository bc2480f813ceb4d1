using System.Runtime.CompilerServices;
using PremiumGrid.Actuarial.Legs;
using PremiumGrid.Actuarial.Valuation;

namespace PremiumGrid.Actuarial.Premiums;

/// <summary>Value of premiums = value of benefits + value of expenses, each side linear in the unknown.</summary>
internal struct Equation
{
    /// <summary>
    /// A share this small of the premiums, or of the sum, is rounding and not something to divide by.
    /// </summary>
    private const double Negligible = 1e-9;

    /// <summary>Keeps an amount to bill within the range of a decimal.</summary>
    private const double GreatestPremium = 1e20;

    private ByRole _values;

    public Linear Outgo { get; private set; }

    public readonly Linear Income => _values[(int)Role.Premium];

    public double Unknown { get; private set; }

    public readonly double SinglePremium => Math.Max(0, Value(Role.Benefit) + Value(Role.ReturnedPremiums));

    /// <summary>
    /// Solves a contract. Each leg's value for an amount of 1 goes to <paramref name="factors"/>, if given.
    /// </summary>
    /// <exception cref="RefusalException">There is no solution that could be sold.</exception>
    public static Equation Solve(Contract contract, Basis basis, Span<double> factors = default)
    {
        var equation = default(Equation);
        var legs = contract.Legs;
        for (var i = 0; i < legs.Length; i++)
        {
            ref readonly var leg = ref legs[i];
            var factor = basis.Value(leg);
            var value = leg.Amount * factor;
            equation._values[(int)leg.Role] += value;
            if (leg.Role != Role.Premium)
            {
                equation.Outgo += value;
            }

            if (!factors.IsEmpty)
            {
                factors[i] = factor;
            }
        }

        var (income, outgo) = (equation.Income, equation.Outgo);
        equation.Unknown = (outgo.Fixed - income.Fixed) / (income.Multiple - outgo.Multiple);
        if (contract.SolvesSum)
        {
            equation.CheckSum(contract);
        }
        else
        {
            equation.CheckUnknown(contract);
        }

        CheckPremiums(contract, equation.Unknown);
        return equation;
    }

    /// <summary>Refuses a scale that, with this unknown, has a premium that cannot be billed.</summary>
    public static void CheckPremiums(Contract contract, double unknown)
    {
        var terms = contract.Policy.Premium;
        var least = terms.PolicyFee * (1 + (terms.ModalLoading ?? 0));
        foreach (var stage in contract.Stages)
        {
            var premium = stage.Premium.At(unknown);
            var rounding = 1e-12 * (Math.Abs(stage.Premium.Fixed) + Math.Abs(stage.Premium.Multiple * unknown) + least);
            if (!(premium >= least - rounding && premium <= GreatestPremium))
            {
                throw BadPremium(terms.Scale.Field, stage, premium, least);
            }
        }
    }

    /// <summary>The value at issue of the payments in one role.</summary>
    public readonly double Value(Role role) => _values[(int)role].At(Unknown);

    private static RefusalException BadPremium(string field, ScaleStage stage, double premium, double least)
    {
        var what = FormattableString.Invariant($"the premium for {stage.Years} would be {premium:G6}");
        return premium switch
        {
            < 0 => new(field, $"{what}, and a negative premium cannot be sold; lower the other stages or the step"),
            _ when premium < least => new(
                field,
                $"{what}, which is less than the policy fee; change the scale or the fee"),
            _ => new(
                field,
                $"{what}, which is too large to bill; lower the amounts or their growth, or solve an earlier stage"),
        };
    }

    private readonly void CheckUnknown(Contract contract)
    {
        var expenses = contract.Policy.Expenses;
        if (Income.Multiple == 0)
        {
            throw NothingToSolve(contract);
        }

        var kept = 1 - (Outgo.Multiple / Income.Multiple);
        var renewalsKeepNothing = contract.PayYears > 1 && expenses.RenewalCommission + expenses.PremiumTax >= 1;
        if (kept <= Negligible || renewalsKeepNothing)
        {
            throw NothingLeft(contract, renewalsKeepNothing);
        }
    }

    private static RefusalException NothingToSolve(Contract contract)
    {
        var field = contract.Policy.Premium.Scale.Field;
        var solved = contract.Stages.Where(stage => stage.Premium.Multiple != 0).ToArray();
        return solved.Length == 0
            ? new(field, $"no stage has a multiple, so there is nothing to solve; give one, or ask for the sum")
            : new(
                field,
                $"nobody survives to pay the stage to be solved ({solved[0].Years}); use fewer or shorter steps");
    }

    private readonly RefusalException NothingLeft(Contract contract, bool inRenewalYears)
    {
        var (refunds, tax) = (ShareOfUnknown(Role.ReturnedPremiums), ShareOfUnknown(Role.Tax));
        var commission = ShareOfUnknown(Role.Commission);
        var refunding = contract.Policy.Benefits.ToList().FindIndex(benefit => benefit.ReturnPremiums);
        var (field, what) = ("basis.expenses.initial_commission", "commission and tax");
        if (!inRenewalYears && refunds > commission + tax)
        {
            (field, what) = ($"benefits[{refunding}].return_premiums", "returned premiums, commission and tax");
        }
        else if (tax > commission)
        {
            field = "basis.expenses.premium_tax";
        }
        else if (inRenewalYears)
        {
            field = "basis.expenses.renewal_commission";
        }

        return new(field, $"{what} take the whole premium and leave nothing to pay for the cover; lower them");
    }

    private readonly double ShareOfUnknown(Role role) => _values[(int)role].Multiple / Income.Multiple;

    private readonly void CheckSum(Contract contract)
    {
        const string Field = "premium.given_premium";
        var given = contract.Policy.Premium.GivenPremium;
        if (!(_values[(int)Role.Benefit].Multiple > Negligible * contract.Sum.Multiple)
            || !(contract.Sum.At(Unknown) <= GreatestPremium))
        {
            throw new RefusalException(
                Field,
                $"the cover costs next to nothing, so no sum follows from {given}; give a sum");
        }

        if (!(Unknown > 0))
        {
            throw new RefusalException(
                Field,
                $"{given} leaves nothing to pay for the cover after the loadings; raise it");
        }
    }

    [InlineArray((int)Role.Premium + 1)]
    private struct ByRole
    {
        private Linear _first;
    }
}
