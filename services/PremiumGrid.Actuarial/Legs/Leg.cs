using PremiumGrid.Actuarial.Policies;

namespace PremiumGrid.Actuarial.Legs;

/// <summary>The few kinds of payment that every policy is made of.</summary>
internal enum LegKind : byte
{
    /// <summary>Instalments in advance while the status holds.</summary>
    AnnuityDue,

    /// <summary>Instalments in arrears while the status holds.</summary>
    AnnuityImmediate,

    /// <summary>Paid at the end of the leg's one year, if the status holds.</summary>
    Endowment,

    /// <summary>Paid when the status fails, or when it fails by the death of <see cref="Leg.Cause"/>.</summary>
    Assurance,

    /// <summary>As an assurance, for the share of that year's instalments that had fallen due.</summary>
    InstalmentRefund,

    /// <summary>Instalments in advance for all the leg's years, if the status holds at their start.</summary>
    CertainDue,

    /// <summary>The same, in arrears.</summary>
    CertainImmediate,
}

/// <summary>An amount of <c>Fixed + Multiple × unknown</c>.</summary>
internal readonly record struct Linear(double Fixed, double Multiple)
{
    public bool IsZero => Fixed == 0 && Multiple == 0;

    public static Linear operator *(Linear amount, double factor) =>
        new(amount.Fixed * factor, amount.Multiple * factor);

    public static Linear operator +(Linear left, Linear right) =>
        new(left.Fixed + right.Fixed, left.Multiple + right.Multiple);

    public static Linear operator -(Linear amount, double known) => amount with { Fixed = amount.Fixed - known };

    public double At(double unknown) => Fixed + (Multiple * unknown);
}

/// <summary>
/// One stream of payments. Premiums, reserves, cash flows and the working are all read from the same legs.
/// </summary>
internal readonly record struct Leg(LegKind Kind, Status Status, PolicyYears Years)
{
    public const int AnyCause = -1;

    public Item Item { get; init; }

    public Role Role => Items.RoleOf(Item);

    /// <summary>For a benefit's own payments, its position in the policy.</summary>
    public byte Benefit { get; init; }

    /// <summary>
    /// Whether it takes from the leg before it the part that is not paid. Its amount is then negated.
    /// </summary>
    public bool IsDeduction { get; init; }

    /// <summary>Yearly, for an annuity.</summary>
    public Linear Amount { get; init; }

    /// <summary>Multiplies the amount in each year from the leg's first; the last continues. Null when level.</summary>
    public double[]? Shape { get; init; }

    public int Frequency { get; init; } = 1;

    public DeathTiming Timing { get; init; }

    /// <summary>The index of a life in <see cref="Status.Required"/> whose death alone pays.</summary>
    public int Cause { get; init; } = AnyCause;

    public bool IsCertain => Kind is LegKind.CertainDue or LegKind.CertainImmediate;

    public bool PaysOnDeath => Kind is LegKind.Assurance or LegKind.InstalmentRefund;

    public bool InArrears => Kind is LegKind.AnnuityImmediate or LegKind.CertainImmediate;

    /// <summary>What to take from this leg so that it pays nothing on a narrower status.</summary>
    public Leg Deducted(Status status) => this with { Status = status, Amount = Amount * -1, IsDeduction = true };

    public double ShapeIn(int year) => Shape is null ? 1 : Shape[Math.Min(year - Years.From, Shape.Length - 1)];
}
