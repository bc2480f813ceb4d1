using PremiumGrid.Contracts.Tables.V1;
using static PremiumGrid.Tests.Tables.MadeUp;

namespace PremiumGrid.Tests.Tables;

public sealed class AgeBasisTests(TestStack stack) : IClassFixture<TestStack>
{
    [Theory]
    [InlineData("Ours, ANB\nage,qx", AgeBasis.NearestBirthday)]
    [InlineData("Age last birthday,qx", AgeBasis.LastBirthday)]
    [InlineData("age,qx (age next birthday)", AgeBasis.NextBirthday)]
    [InlineData("Albania\nage,qx", AgeBasis.Unspecified)]
    [InlineData("ALB rates from an ANB table\nage,qx", AgeBasis.Unspecified)]
    public void A_files_own_words_give_the_basis(string heading, AgeBasis basis) =>
        Assert.Equal(basis, stack.Import(Csv(heading, x => $"{x},{Men(x)}")).Only().AgeBasis);

    [Fact]
    public void The_import_may_state_it_later_without_changing_the_version_and_an_export_keeps_it()
    {
        var file = Csv("age,qx", x => $"{x},{Women(x)}");
        var version = stack.Import(file, new() { Name = "stated" }).Only().Version;
        stack.Import(file, new() { Name = "stated", AgeBasis = AgeBasis.NextBirthday });
        stack.Import(file, new() { Name = "stated" });
        Assert.Equal(AgeBasis.NextBirthday, stack.Tables.GetTable(new() { Name = version }).AgeBasis);
        var export = new ImportService.ImportServiceClient(stack.Channel).ExportTable(new() { Name = version });
        Assert.Equal(AgeBasis.NextBirthday, stack.Import(export.Data.ToByteArray()).Only().AgeBasis);
    }

    [Theory]
    [InlineData("ANB", AgeRule.Unspecified, 46, true)]
    [InlineData("ANB", AgeRule.NextBirthday, 47, true)]
    [InlineData("ANB", AgeRule.NearestBirthday, 47, false)]
    [InlineData("ALB", AgeRule.Unspecified, 46, false)]
    [InlineData("ALB", AgeRule.NearestBirthday, 47, true)]
    public void A_birth_date_is_warned_of_another_basis(string basis, AgeRule rule, int age, bool warned)
    {
        var file = Xtbml("Ours", Part($"Basis: {basis}", Ages(), x => Men(x)));
        var policy = Rig.Policy(Plan.Term, 0, stack.Import(file, new() { Name = basis }).Only().Name, 46);
        policy.Benefits[0].TermYears = 1;
        Assert.Empty(stack.Pricing.Quote(new() { Policy = policy }).Warnings);

        policy.Lives[0] = new() { Table = policy.Lives[0].Table, BirthDate = "1980-01-15" };
        policy.IssueDate = "2026-09-01";
        policy.AgeRule = rule;
        var quote = stack.Pricing.Quote(new() { Policy = policy });
        Rig.Close(Men(age), quote.SinglePremium, 1e-12);
        Assert.Equal(warned ? [WarningKind.AgeBasis] : [], quote.Warnings.Select(warning => warning.Kind));
    }
}
