namespace PremiumGrid.Tests.Summation;

internal enum Entry
{
    Premium,
    Death,
    Survival,
    InitialExpense,
    Expense,
    Commission,
    Tax,
    Fee,
}

/// <summary>An expected payment, in a policy year counted from 0.</summary>
internal readonly record struct Payment(Entry Entry, int Year, double Time, double Amount);

/// <summary>Lists every payment of a policy from some time on, one by one, with no columns and no recursion.</summary>
internal sealed class Ledger(Policy policy, Rates[] rates, Fates fates, (int From, double Premium)[] stages)
{
    private readonly List<Payment> _payments = [];
    private readonly Expenses _expenses = policy.Basis.Expenses ?? new();
    private readonly int _years = Math.Max(
        rates.Max(life => life.ByYear.Length), policy.Benefits.Max(each => each.DeferYears + each.GuaranteeYears));

    public double Now { get; init; }

    public Method Method { get; init; } = policy.Basis.Method;

    /// <summary>Multiplies every benefit.</summary>
    public double Scale { get; init; } = 1;

    public Func<double, double> Discount { get; init; } = policy.Basis.Discount();

    private int Frequency => policy.Premium is { HasFrequency: true, HasModalLoading: false } paid ? paid.Frequency : 1;

    public List<Payment> List()
    {
        for (var year = (int)Now; year < _years; year++)
        {
            AddPremiums(year);
            AddExpenses(year);
            foreach (var benefit in policy.Benefits)
            {
                AddDeaths(benefit, year);
                AddAnnuity(benefit, year);
            }
        }

        foreach (var benefit in policy.Benefits.Where(each => each.Plan is Plan.Endowment or Plan.PureEndowment))
        {
            var end = benefit.End();
            var chance = end >= Now ? fates.Chance(policy.Status(benefit), end) : 0;
            var amount = benefit.HasMaturitySum ? benefit.MaturitySum : benefit.Amount(benefit.TermYears - 1);
            Add(Entry.Survival, end - 1, end, chance * amount * Scale);
            Add(Entry.Expense, end - 1, end, chance * _expenses.ClaimExpense * Inflation(end - 1));
        }

        return _payments;
    }

    private double Inflation(int year) => Math.Pow(1 + _expenses.InflationRate, year);

    private double Billed(int year) => year < policy.PayYears() ? stages.Last(stage => stage.From <= year).Premium : 0;

    private void Add(Entry entry, int year, double time, double amount)
    {
        if (amount != 0)
        {
            _payments.Add(new(entry, year, time, amount));
        }
    }

    private void AddPremiums(int year)
    {
        if (year >= policy.PayYears())
        {
            return;
        }

        var (received, fee) = (Billed(year) / (1 + policy.Premium.ModalLoading), policy.Premium.PolicyFee);
        var commission = year == 0 ? _expenses.InitialCommission : _expenses.RenewalCommission;
        foreach (var (time, share) in Instalments(policy.Paying(), year, Frequency, inArrears: false))
        {
            Add(Entry.Premium, year, time, share * received);
            Add(Entry.Commission, year, time, share * (received - fee) * commission);
            Add(Entry.Tax, year, time, share * received * _expenses.PremiumTax);
            Add(Entry.Fee, year, time, share * fee);
        }
    }

    private void AddExpenses(int year)
    {
        if (year < Now)
        {
            return;
        }

        var sum = policy.Benefits[0].Amount(0) * Scale;
        if (year == 0)
        {
            var initial = _expenses.InitialExpense + _expenses.InitialExpensePerSum * sum;
            Add(Entry.InitialExpense, 0, 0, initial * fates.Chance(policy.Paying(), 0));
        }
        else if (year < policy.PayYears())
        {
            var renewal = _expenses.RenewalExpense + _expenses.RenewalExpensePerSum * sum;
            Add(Entry.Expense, year, year, renewal * Inflation(year) * fates.Chance(policy.Paying(), year));
        }

        var running = policy.Benefits.Where(benefit => year < benefit.End()).Select(policy.InForce).ToArray();
        var inForce = fates.Chance(alive => running.Any(holds => holds(alive)), year);
        var maintenance = _expenses.MaintenanceExpense + _expenses.MaintenanceExpensePerSum * sum;
        Add(Entry.Expense, year, year, maintenance * Inflation(year) * inForce);
    }

    private void AddDeaths(Benefit benefit, int year)
    {
        var covered = !benefit.IsAnnuity() && benefit.Plan != Plan.PureEndowment
            && year >= benefit.DeferYears && year < benefit.End();
        var refunded = benefit.ReturnPremiums && year < (benefit.IsAnnuity() ? benefit.DeferYears : benefit.End());
        if (!covered && !refunded)
        {
            return;
        }

        var (status, first, others) = (policy.Status(benefit), policy.First(benefit), policy.Others(benefit));
        var amount = covered ? benefit.Amount(year - benefit.DeferYears) * Scale : 0;
        var parts = refunded ? Frequency : 1;
        for (var part = 0; part < parts; part++)
        {
            var (from, to) = (Math.Max(Now, year + (double)part / parts), year + (part + 1.0) / parts);
            var refund = refunded ? Enumerable.Range(0, year).Sum(Billed) + Billed(year) * (part + 1) / parts : 0;
            for (var life = 0; life < fates.Count && from < to; life++)
            {
                var dying = 1 << life;
                Func<int, bool> claims = benefit.Plan switch
                {
                    Plan.Survivorship => alive => dying == first && others(alive),
                    Plan.SurvivorshipSecond => alive => dying == first && !others(alive),
                    _ => alive => status(alive) && !status(alive - dying),
                };
                foreach (var (time, death) in fates.Deaths(life, from, to))
                {
                    var chance = death * fates.Chance(claims, time, givenAlive: life);
                    var paid = benefit.DeathTiming == DeathTiming.Immediate ? time : year + 1;
                    Add(Entry.Death, year, paid, chance * (amount + refund));
                    Add(Entry.Expense, year, paid, covered ? chance * _expenses.ClaimExpense * Inflation(year) : 0);
                }
            }
        }
    }

    private void AddAnnuity(Benefit benefit, int year)
    {
        if (!benefit.IsAnnuity() || year < benefit.DeferYears || year >= benefit.End())
        {
            return;
        }

        var (first, others) = (policy.First(benefit), policy.Others(benefit));
        var status = benefit.Plan == Plan.ReversionaryAnnuity
            ? alive => (alive & first) == 0 && others(alive)
            : policy.Status(benefit);
        var frequency = benefit.HasAnnuityFrequency ? benefit.AnnuityFrequency : 1;
        var inArrears = benefit.Plan == Plan.AnnuityImmediate;
        var certain = year < benefit.DeferYears + benefit.GuaranteeYears;
        Pay(status, 1 - benefit.SurvivorShare);
        Pay(alive => alive != 0, benefit.SurvivorShare);

        void Pay(Func<int, bool> holds, double part)
        {
            var amount = part * benefit.Amount(year - benefit.DeferYears) * Scale;
            var started = Now > benefit.DeferYears ? 1 : fates.Chance(holds, benefit.DeferYears);
            var payments = certain
                ? Dates(year, frequency, inArrears).Select(time => (time, started / frequency))
                : Instalments(holds, year, frequency, inArrears);
            foreach (var (time, share) in payments)
            {
                Add(Entry.Survival, year, time, share * amount);
            }
        }
    }

    private IEnumerable<double> Dates(int year, int frequency, bool inArrears) =>
        Enumerable.Range(inArrears ? 1 : 0, frequency).Select(k => year + (double)k / frequency)
            .Where(time => inArrears ? time > Now : time >= Now);

    /// <summary>The expected parts of 1 a year. Woolhouse's formulas put them all at the year's two ends.</summary>
    private IEnumerable<(double Time, double Share)> Instalments(Func<int, bool> holds, int year, int m, bool inArrears)
    {
        if (Method is not (Method.Woolhouse2 or Method.Woolhouse3) || year < Now)
        {
            return Dates(year, m, inArrears)
                .Select(time => (time, fates.Chance(holds, time, Method == Method.ConstantForce) / m));
        }

        var late = (m + (inArrears ? 1.0 : -1.0)) / (2 * m);
        var third = Method == Method.Woolhouse3 ? (m * m - 1.0) / (12 * m * m) : 0;
        var force = Math.Log(Discount(year) / Discount(year + 1));
        return
        [
            (year, (1 - late) * fates.Chance(holds, year) - third * Decline(year)),
            (year + 1, late * fates.Chance(holds, year + 1) + third * Decline(year + 1)),
        ];

        double Decline(int time) =>
            third == 0
                ? 0
                : force * fates.Chance(holds, time)
                    + Enumerable
                        .Range(0, fates.Count)
                        .Sum(life =>
                            rates[life].ForceAt(time)
                            * fates.Survival(life, time, false)
                            * (
                                fates.Chance(holds, time, givenAlive: life)
                                - fates.Chance(alive => holds(alive - (1 << life)), time, givenAlive: life)));
    }
}
