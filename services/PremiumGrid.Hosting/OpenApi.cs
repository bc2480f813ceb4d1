using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi.Models;
using PremiumGrid.Contracts.Pricing.V1;
using PremiumGrid.Hosting.Access;

namespace PremiumGrid.Hosting;

/// <summary>Describes the JSON routes from the protos' comments: at /openapi/v1.json, and as a page at /docs.</summary>
internal static class OpenApi
{
    private const string Title = "PremiumGrid";

    public static void Add(IServiceCollection services) => services.AddGrpcSwagger().AddSwaggerGen(swagger =>
    {
        var key = new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.ApiKey,
            In = ParameterLocation.Header,
            Name = Credentials.KeyHeader,
            Reference = new() { Type = ReferenceType.SecurityScheme, Id = "key" },
        };
        swagger.SwaggerDoc("v1", new() { Title = Title, Version = "v1" });
        swagger.AddSecurityDefinition(key.Reference.Id, key);
        swagger.AddSecurityRequirement(new() { [key] = [] });
        var comments = Path.ChangeExtension(typeof(Policy).Assembly.Location, ".xml");
        if (File.Exists(comments))
        {
            swagger.IncludeXmlComments(comments);
            swagger.IncludeGrpcXmlComments(comments, includeControllerXmlComments: true);
        }
    });

    public static void Use(WebApplication app)
    {
        app.UseSwagger(swagger => swagger.RouteTemplate = "openapi/{documentName}.json");
        app.UseSwaggerUI(page =>
        {
            page.RoutePrefix = "docs";
            page.SwaggerEndpoint("/openapi/v1.json", Title);
        });
    }
}
