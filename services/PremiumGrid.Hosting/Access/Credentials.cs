using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.IdentityModel.Tokens;

namespace PremiumGrid.Hosting.Access;

/// <summary>What a caller may do.</summary>
[Flags]
internal enum Rights
{
    None = 0,

    /// <summary>Price, and read tables and columns.</summary>
    Read = 1,

    /// <summary>Store tables.</summary>
    Write = 2,
}

/// <summary>The API keys and the issuer of tokens that a service accepts.</summary>
internal sealed class Credentials
{
    public const string KeyHeader = "x-api-key";
    private const int ShortestKey = 16;
    private const int ShortestSigningKey = 32;

    private readonly List<(byte[] Hash, Rights Rights)> _keys = [(Hash(OwnKey), Rights.Read)];
    private readonly IConfigurationSection _jwt;

    /// <exception cref="StartupException">A key or the token settings are incomplete.</exception>
    public Credentials(IConfiguration settings)
    {
        foreach (var entry in settings.GetSection("Access:ApiKeys").GetChildren())
        {
            if (entry["Key"] is not { Length: >= ShortestKey } key
                || !Enum.TryParse<Rights>(entry["Rights"], true, out var rights))
            {
                throw new StartupException($"{entry.Path} needs a Key of {ShortestKey} characters or more, "
                    + "and Rights: read, write or read,write");
            }

            _keys.Add((Hash(key), rights));
        }

        _jwt = settings.GetSection("Access:Jwt");
        var signed = _jwt["SigningKey"]?.Length >= ShortestSigningKey && _jwt["Issuer"] is not null;
        if (_jwt.Exists() && (_jwt["Audience"] is null || !(signed || _jwt["Authority"] is not null)))
        {
            throw new StartupException("Access:Jwt needs an Audience, and an Authority or else an Issuer "
                + $"and a SigningKey of {ShortestSigningKey} characters or more");
        }
    }

    /// <summary>Lets a pricing service read from the table service in its own process.</summary>
    public static string OwnKey { get; } = RandomNumberGenerator.GetHexString(64);

    public bool AreRequired => _keys.Count > 1 || _jwt.Exists();

    public void AddTo(IServiceCollection services)
    {
        services.AddSingleton(this)
            .AddSingleton<AccessInterceptor>()
            .AddGrpc(grpc => grpc.Interceptors.Add<AccessInterceptor>());
        if (_jwt.Exists())
        {
            services.AddAuthentication().AddJwtBearer(bearer =>
            {
                (bearer.Authority, bearer.Audience, bearer.MapInboundClaims) = (
                    _jwt["Authority"],
                    _jwt["Audience"],
                    false);
                bearer.TokenValidationParameters.ValidIssuer = _jwt["Issuer"];
                bearer.TokenValidationParameters.IssuerSigningKey =
                    _jwt["SigningKey"] is { } key ? new SymmetricSecurityKey(Encoding.UTF8.GetBytes(key)) : null;
            });
        }
    }

    /// <summary>Null when the caller gave no credential that is known.</summary>
    public async ValueTask<Rights?> RightsOfAsync(HttpContext context)
    {
        if (context.Request.Headers[KeyHeader] is [{ Length: > 0 } given])
        {
            var hash = Hash(given);
            var index = _keys.FindIndex(key => CryptographicOperations.FixedTimeEquals(key.Hash, hash));
            return index < 0 ? null : _keys[index].Rights;
        }

        if (!_jwt.Exists()
            || (await context.AuthenticateAsync(JwtBearerDefaults.AuthenticationScheme)).Principal is not { } caller)
        {
            return null;
        }

        var scopes = caller.Claims.Where(claim => claim.Type is "scope" or "scp" or "roles")
            .SelectMany(claim => claim.Value.Split(' '))
            .ToList();
        return (scopes.Contains("premiumgrid.read") ? Rights.Read : 0)
            | (scopes.Contains("premiumgrid.write") ? Rights.Write : 0);
    }

    private static byte[] Hash(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));
}
