using k8s;
using k8s.Models;

namespace PremiumGrid.Tests.Stack;

/// <summary>
/// What can be checked with no cluster. Reading is strict, so a field that Kubernetes lacks is an error.
/// </summary>
public sealed class KubernetesTests
{
    private static readonly List<object> Manifests =
    [
        .. Directory.GetFiles(Path.Combine(Command.Repository, "infra", "kubernetes"))
            .Where(file => !file.EndsWith("kustomization.yaml", StringComparison.Ordinal))
            .SelectMany(file => KubernetesYaml.LoadAllFromString(File.ReadAllText(file), strict: true)),
    ];

    [Theory]
    [InlineData("tables")]
    [InlineData("pricing")]
    public async Task A_services_pods_are_selected_probed_and_bounded(string name)
    {
        var (deployment, service) = (Named<V1Deployment>(name).Spec, Named<V1Service>(name).Spec);
        var container = deployment.Template.Spec.Containers.Single();
        Assert.Equal(deployment.Template.Metadata.Labels, deployment.Selector.MatchLabels);
        Assert.Equal(deployment.Template.Metadata.Labels, service.Selector);
        Assert.Equal("None", service.ClusterIP);
        Assert.Equal(container.Ports.Select(port => port.ContainerPort), service.Ports.Select(port => port.Port));
        Assert.True(deployment.Template.Spec.SecurityContext.RunAsNonRoot);
        Assert.Contains("memory", container.Resources.Limits);
        Assert.True(File.Exists(Path.Combine(AppContext.BaseDirectory, Path.GetFileName(container.Args.Single()))));
        Assert.All(container.Env.Where(each => each.Name is "Tables__ApiKey" or "ConnectionStrings__Tables"), each =>
            Assert.NotNull(each.ValueFrom.SecretKeyRef));

        using var stack = TestStack.With(
            "--Access:ApiKeys:a:Key=a-key-that-probes-lack",
            "--Access:ApiKeys:a:Rights=read");
        using var http = new HttpClient { BaseAddress = stack.HttpAddress };
        foreach (var probe in new[] { container.LivenessProbe, container.ReadinessProbe })
        {
            Assert.Equal(8080, container.Ports.Single(port => port.Name == probe.HttpGet.Port.Value).ContainerPort);
            Assert.Equal("Healthy", await http.GetStringAsync(probe.HttpGet.Path));
        }
    }

    [Fact]
    public void Pricing_scales_on_the_cpu_it_requests_and_has_a_disruption_budget()
    {
        var (pricing, scaler) = (Named<V1Deployment>("pricing"), Named<V2HorizontalPodAutoscaler>("pricing").Spec);
        Assert.Equal((pricing.Kind, pricing.Name()), (scaler.ScaleTargetRef.Kind, scaler.ScaleTargetRef.Name));
        Assert.Contains(
            scaler.Metrics.Single().Resource.Name,
            pricing.Spec.Template.Spec.Containers[0].Resources.Requests);
        Assert.Null(pricing.Spec.Replicas);
        Assert.Equal(
            pricing.Spec.Selector.MatchLabels,
            Named<V1PodDisruptionBudget>("pricing").Spec.Selector.MatchLabels);
    }

    private static T Named<T>(string name)
        where T : IMetadata<V1ObjectMeta> => Manifests.OfType<T>().Single(manifest => manifest.Name() == name);
}
