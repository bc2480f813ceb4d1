using PremiumGrid.Actuarial.Policies;

namespace PremiumGrid.Actuarial.Legs;

/// <summary>
/// Writes the premiums as legs, with all that is reckoned on them: commission, tax, the fee and refunds.
/// </summary>
internal static class PremiumLegs
{
    public static void Add(List<Leg> legs, Contract contract)
    {
        var (terms, expenses) = (contract.Policy.Premium, contract.Policy.Expenses);
        var frequency = terms.ModalLoading is null ? terms.Frequency : 1;
        foreach (var stage in contract.Stages)
        {
            var premium = new Leg(LegKind.AnnuityDue, contract.PremiumStatus, stage.Years)
            {
                Item = Item.Premiums,
                Frequency = frequency,
                Amount = stage.Premium * (1 / (1 + (terms.ModalLoading ?? 0))),
            };
            legs.Add(premium);

            var commissionable = premium.Amount - terms.PolicyFee;
            var (firstYear, later) = (stage.Years.Within(0, 1), stage.Years.Within(1, PolicyYears.ForLife));
            Charge(Item.InitialCommission, firstYear, commissionable, expenses.InitialCommission);
            Charge(Item.RenewalCommission, later, commissionable, expenses.RenewalCommission);
            Charge(Item.PremiumTax, stage.Years, premium.Amount, expenses.PremiumTax);
            Charge(Item.PolicyFee, stage.Years, new(1, 0), terms.PolicyFee);

            void Charge(Item item, PolicyYears years, Linear amount, double rate)
            {
                if (rate != 0 && !years.IsEmpty)
                {
                    legs.Add(premium with { Item = item, Years = years, Amount = amount * rate });
                }
            }
        }

        for (var i = 0; i < contract.Benefits.Length; i++)
        {
            if (contract.Policy.Benefits[i].ReturnPremiums)
            {
                AddRefunds(legs, contract.Benefits[i], contract.Stages, frequency);
            }
        }
    }

    private static void AddRefunds(List<Leg> legs, BenefitLegs benefit, ScaleStage[] stages, int frequency)
    {
        foreach (var (years, premium) in stages)
        {
            var refundable = benefit.RefundYears.Within(years.From, PolicyYears.ForLife);
            if (refundable.IsEmpty)
            {
                continue;
            }

            // The years of this stage paid in full by a death in each year. Instalments of the last are added below.
            var length = Math.Min(years.To - years.From, Limits.Lifetime);
            var ahead = frequency == 1 ? 1 : 0;
            double[] paid = [.. Enumerable.Range(0, length + 1).Select(year => (double)Math.Min(year + ahead, length))];
            var refund = new Leg(LegKind.Assurance, default, refundable)
            {
                Item = Item.ReturnedPremiums,
                Amount = premium,
            };
            benefit.AddOnDeath(legs, refund with { Shape = paid });
            if (frequency > 1)
            {
                benefit.AddOnDeath(legs, refund with
                {
                    Kind = LegKind.InstalmentRefund,
                    Years = refundable.Within(0, years.To),
                    Frequency = frequency,
                });
            }
        }
    }
}
