using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.FileProviders;

namespace PremiumGrid.Workbench;

/// <summary>
/// Serves the web page, whose files are inside this assembly. It holds no data, so it needs no credential.
/// </summary>
public static class WorkbenchPage
{
    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        + "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    public static WebApplication UseWorkbench(this WebApplication app)
    {
        var files = new EmbeddedFileProvider(typeof(WorkbenchPage).Assembly, $"{typeof(WorkbenchPage).Namespace}.page");
        app.UseDefaultFiles(new DefaultFilesOptions { FileProvider = files });
        app.UseStaticFiles(new StaticFileOptions
        {
            FileProvider = files,
            OnPrepareResponse = file =>
            {
                var headers = file.Context.Response.Headers;
                headers.ContentSecurityPolicy = Policy;
                headers.XContentTypeOptions = "nosniff";
                headers.CacheControl = "no-cache";
            },
        });
        return app;
    }
}
