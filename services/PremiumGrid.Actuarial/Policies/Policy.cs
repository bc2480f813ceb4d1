namespace PremiumGrid.Actuarial.Policies;

/// <summary>A contract's terms: what it pays and how it is paid for. Lives and interest belong to the basis.</summary>
/// <param name="Benefits">One to 32 benefits, bought by one premium.</param>
public sealed record Policy(params IReadOnlyList<Benefit> Benefits)
{
    /// <summary>The status holds while at least this many lives are alive; null for all, 1 for last survivor.</summary>
    public int? MinAlive { get; init; }

    /// <summary>How premiums are paid.</summary>
    public PremiumTerms Premium { get; init; } = PremiumTerms.LevelYearly;

    /// <summary>What the premium pays for besides the benefits.</summary>
    public Expenses Expenses { get; init; } = Expenses.None;
}

/// <summary>When premiums are paid and how they change. Amounts are yearly and as billed.</summary>
public sealed record PremiumTerms
{
    internal static readonly PremiumTerms LevelYearly = new();

    /// <summary>Years of premiums; null for the deferral if any, else the term, else for life.</summary>
    public int? PayYears { get; init; }

    /// <summary>Instalments a year.</summary>
    public int Frequency { get; init; } = 1;

    /// <summary>How the yearly premium changes.</summary>
    public PremiumScale Scale { get; init; } = PremiumScale.Level;

    /// <summary>The first stage's yearly premium, when the sum that it buys is the unknown.</summary>
    public double? GivenPremium { get; init; }

    /// <summary>Premiums stop at the first death, whatever the policy's status.</summary>
    public bool StopAtFirstDeath { get; init; }

    /// <summary>Added to each year's premium and taken as spent. It bears tax but no commission.</summary>
    public double PolicyFee { get; init; }

    /// <summary>In place of true instalments, the premium is solved as if yearly and raised by this share.</summary>
    public double? ModalLoading { get; init; }
}
