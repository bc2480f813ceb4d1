using PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Policies.Vocabulary;

/// <summary>The words in which a declaration says when its column applies.</summary>
internal static class Conditions
{
    public const string Lives = "lives";
    public const string Benefits = "benefits";

    public static FieldCondition SeveralLives => AtLeast(2, Lives);

    public static FieldCondition OnSelectTable => new() { SelectTable = true };

    public static FieldCondition Given(string column) => new() { GivenField = column };

    public static FieldCondition Is(string column, params string[] words) =>
        new() { Choice = new() { Field = column, Words = { words } } };

    public static FieldCondition AtLeast(int count, string group) =>
        new() { Count = new() { Group = group, MinCount = count } };

    public static FieldCondition AllOf(params FieldCondition[] each) => new() { AllOf = ListOf(each) };

    public static FieldCondition AnyOf(params FieldCondition[] each) => new() { AnyOf = ListOf(each) };

    /// <summary>None of these holds.</summary>
    public static FieldCondition Not(params FieldCondition[] each) => new() { NoneOf = ListOf(each) };

    private static FieldConditionList ListOf(FieldCondition[] each) => new() { Conditions = { each } };
}
