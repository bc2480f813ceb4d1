namespace PremiumGrid.Tests.Pricing;

/// <summary>
/// The letters' identities, at every age to the end of each table, at positive, no and negative interest.
/// </summary>
public sealed class IdentityTests(Rig rig)
{
    public static MatrixTheoryData<string, double> Bases =>
        new(["carlisle", "seventeen-offices", "standard-select"], [0.03, 0, -0.02]);

    [Theory]
    [MemberData(nameof(Bases))]
    public void Wiegard_and_Laundy_hold_on_one_life(string table, double interest)
    {
        var d = interest / (1 + interest);
        foreach (var age in Ages(table))
        {
            var assurance = rig.Quote(Rig.Policy(Plan.WholeLife, interest, table, age));
            var annuity = rig.Value(Rig.Policy(Plan.AnnuityDue, interest, table, age));
            Rig.Close(1 - (d * annuity), assurance.SinglePremium, 1e-12);
            var converted = rig.Pricing.Convert(
                new() { InterestRate = interest, AnnuityDue = Math.Max(1, annuity), Frequency = 4 });
            Rig.Close(converted.AnnualPremium, assurance.AnnualPremium, 1e-11);
            var quarterly = rig.Quote(Rig.Policy(Plan.WholeLife, interest, table, age), p =>
                (p.Premium.Frequency, p.Basis.Method) = (4, Method.Woolhouse2));
            Rig.Close(converted.Instalment, quarterly.Instalment, 1e-11);
            Assert.Equal(Method.Woolhouse2, quarterly.Provenance.Method);
        }
    }

    [Theory]
    [MemberData(nameof(Bases))]
    public void Adler_holds_on_any_status(string table, double interest)
    {
        var (random, d, v) = (new Random(7), interest / (1 + interest), 1 / (1 + interest));
        foreach (var age in Ages(table))
        {
            int[] ages = [age, .. Enumerable.Range(0, random.Next(9)).Select(_ => random.Next(20, 99))];
            var (minAlive, t) = (random.Next(1, ages.Length + 1), random.Next(1, 30));
            var (annuity, survival) = (
                Quote(Plan.AnnuityDue, t).SinglePremium,
                Quote(Plan.PureEndowment, t).SinglePremium);
            Rig.Close(1 - (d * annuity) - survival, Quote(Plan.Term, t).SinglePremium, 1e-11, 1e-13);
            Rig.Close((1 / annuity) - d, Quote(Plan.Endowment, t).AnnualPremium, 1e-11);
            var deferred = (v * survival) - (d * Quote(Plan.AnnuityImmediate, 0, t).SinglePremium);
            Rig.Close(deferred, Quote(Plan.WholeLife, 0, t).SinglePremium, 1e-11, 1e-13);

            QuoteResponse Quote(Plan plan, int term, int defer = 0) =>
                rig.Quote(Rig.Policy(plan, interest, table, ages), policy =>
                {
                    (policy.MinAlive, policy.Benefits[0].DeferYears) = (minAlive, defer);
                    policy.Benefits[0].MergeFrom(term > 0 ? new Benefit { TermYears = term } : new Benefit());
                });
        }
    }

    [Theory]
    [MemberData(nameof(Bases))]
    public void Lazarus_and_Oakes_hold_on_two_lives_in_either_order_and_when_deferred(string table, double interest)
    {
        foreach (var age in Ages(table))
        {
            Life x = new() { Table = table, Age = age }, y = new() { Table = "seventeen-offices", Age = 60 };
            foreach (var plan in new[] { Plan.AnnuityDue, Plan.WholeLife })
            {
                var sum = Value(plan, 1, x) + Value(plan, 1, y) - Value(plan, 2, x, y);
                Rig.Close(sum, Value(plan, 1, y, x), 1e-11, 1e-13);

                // A flat curve is summed by year, and not read from columns.
                Rig.Close(sum, ValueOf(plan, 1, [x, y], interest, curve: true), 1e-11, 1e-13);
            }

            Rig.Close(
                Value(Plan.WholeLife, 2, x, y),
                Value(Plan.Survivorship, 2, x, y) + Value(Plan.Survivorship, 2, y, x),
                1e-11,
                1e-13);
            Rig.Close(
                Value(Plan.WholeLife, 1, x),
                Value(Plan.Survivorship, 2, x, y) + Value(Plan.SurvivorshipSecond, 2, x, y),
                1e-11,
                1e-13);
        }

        double Value(Plan plan, int minAlive, params Life[] lives) =>
            ValueOf(plan, minAlive, lives, interest, curve: false);
    }

    [Fact]
    public void At_no_interest_whole_life_assurance_is_1_however_it_is_paid_or_rated()
    {
        foreach (var age in Ages("carlisle"))
        {
            foreach (var factor in new[] { 0.5, 1, 9 })
            {
                var value = rig.Value(Rig.Policy(Plan.WholeLife, 0, "carlisle", age), p =>
                    (p.Lives[0].MortalityFactor, p.Benefits[0].DeathTiming) = (factor, (DeathTiming)(1 + (age % 2))));
                Rig.Close(1, value, 1e-14);
            }
        }
    }

    private double ValueOf(Plan plan, int minAlive, Life[] lives, double interest, bool curve) =>
        rig.Value(Rig.Policy(plan, interest, ""), policy =>
        {
            policy.Lives.Add(lives);
            (policy.MinAlive, policy.Benefits[0].DeferYears) = (minAlive, 3);
            policy.Benefits[0]
                .MergeFrom(
                    plan == Plan.AnnuityDue
                        ? new Benefit { AnnuityFrequency = 12 }
                        : new() { DeathTiming = DeathTiming.Immediate });
            policy.Basis.MergeFrom(curve ? new Basis { SpotRates = new() { Rates = { interest, interest } } } : new());
        });

    private IEnumerable<int> Ages(string table) =>
        Enumerable.Range(rig.Stored[table].FirstAge, rig.Stored[table].Rates.Qx.Count);
}
