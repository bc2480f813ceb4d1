using System.Xml.Linq;

namespace PremiumGrid.Tests;

/// <summary>Holds the projects in services/ to the layers that docs/architecture.md shows.</summary>
public sealed class ArchitectureTests
{
    private const string Prefix = "PremiumGrid.";

    /// <summary>From the bottom up. A project may use only those in lower layers.</summary>
    private static readonly string[][] Layers =
    [
        ["Actuarial", "Contracts"],
        ["Hosting", "Files"],
        ["Policies"],
        ["Workbooks", "Workbench"],
        ["Pricing", "Tables"],
        ["Cli"],
    ];

    private static readonly Dictionary<string, XDocument> Projects = Directory
        .GetDirectories(Path.Combine(Command.Repository, "services"))
        .SelectMany(folder => Directory.GetFiles(folder, "*.csproj"))
        .ToDictionary(NameOf, XDocument.Load);

    [Fact]
    public void Every_project_has_a_layer_and_uses_only_lower_ones()
    {
        Assert.Equal(Layers.SelectMany(layer => layer).Order(), Projects.Keys.Order());
        var upward = Projects.Keys.SelectMany(project => References(project)
            .Where(used => LayerOf(used) >= LayerOf(project))
            .Select(used => $"{project} uses {used}"));
        Assert.Empty(upward);
    }

    [Theory]
    [InlineData("Hosting")]
    [InlineData("Files")]
    [InlineData("Workbench")]
    public void What_knows_no_insurance_does_not_reach_the_engine(string project) =>
        Assert.DoesNotContain("Actuarial", Reached(project));

    [Fact]
    public void The_engine_needs_no_package_at_run_time() => Assert.All(
        Projects["Actuarial"].Descendants("PackageReference"),
        package => Assert.Equal("all", (string?)package.Attribute("PrivateAssets")));

    [Fact]
    public void Pricing_reaches_no_database()
    {
        var packages = Reached("Pricing").Append("Pricing").SelectMany(project => Items(project, "PackageReference"));
        Assert.All(packages, package => Assert.DoesNotMatch("EntityFramework|Npgsql|Sqlite", package));
    }

    [Fact]
    public void The_command_prices_only_through_the_services()
    {
        var used = System.Reflection.Assembly.Load("premiumgrid").GetReferencedAssemblies().Select(each => each.Name);
        Assert.Contains($"{Prefix}Contracts", used);
        Assert.DoesNotContain($"{Prefix}Actuarial", used);
    }

    private static string NameOf(string path) => Path.GetFileNameWithoutExtension(path)[Prefix.Length..];

    private static int LayerOf(string project) => Array.FindIndex(Layers, layer => layer.Contains(project));

    private static IEnumerable<string> Items(string project, string kind) =>
        Projects[project].Descendants(kind).Select(item => item.Attribute("Include")!.Value);

    private static IEnumerable<string> References(string project) => Items(project, "ProjectReference").Select(NameOf);

    private static IEnumerable<string> Reached(string project) =>
        References(project).SelectMany(used => Reached(used).Append(used));
}
