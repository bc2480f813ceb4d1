using System.Text.Json;
using Fastenshtein;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Google.Rpc;
using Grpc.Core;
using Microsoft.AspNetCore.Grpc.JsonTranscoding;
using Microsoft.AspNetCore.Http;
using Problem = (string Field, string Description);

namespace PremiumGrid.Hosting;

/// <summary>
/// Checks a JSON body against its message. The transcoder would pass over a misspelt or repeated field, and the policy
/// would be priced without it.
/// </summary>
internal static class StrictJson
{
    private const int LongestShown = 60;

    private static readonly JsonFormatter Formatter =
        new(JsonFormatter.Settings.Default.WithTypeRegistry(TypeRegistry.FromMessages(BadRequest.Descriptor)));

    public static Task GuardAsync(HttpContext context, RequestDelegate next) =>
        context.GetEndpoint()?.Metadata.GetMetadata<GrpcJsonTranscodingMetadata>() is { } route
            ? CheckAsync(context, next, route)
            : next(context);

    public static string Shown(string text) => string.Concat(text.EnumerateRunes().Take(LongestShown));

    public static string Choices(FieldDescriptor field) =>
        $"one of {string.Join(", ", field.EnumType.Values.Skip(1).Select(value => value.Name))}";

    private static async Task CheckAsync(HttpContext context, RequestDelegate next, GrpcJsonTranscodingMetadata route)
    {
        using var body = new MemoryStream();
        var problems = StrictQuery.Check(context.Request, route).ToList();
        if (route.HttpRule.Body != "")
        {
            await context.Request.Body.CopyToAsync(body, context.RequestAborted);
            var request = route.MethodDescriptor.InputType;
            problems.AddRange(Check(body, request.FindFieldByName(route.HttpRule.Body)?.MessageType ?? request));
        }

        if (problems.Count > 0)
        {
            context.Response.StatusCode = StatusCodes.Status400BadRequest;
            context.Response.ContentType = "application/json; charset=utf-8";
            await context.Response.WriteAsync(Formatter.Format(Refusal.Of(problems).GetRpcStatus()));
            return;
        }

        (body.Position, context.Request.Body) = (0, body);
        await next(context);
    }

    private static List<Problem> Check(MemoryStream body, MessageDescriptor type)
    {
        try
        {
            body.Position = 0;
            using var json = JsonDocument.Parse(body);
            return [.. CheckMessage(json.RootElement, type, "").Take(Refusal.MostReported)];
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            var line = error is JsonException { LineNumber: { } number } ? $" at line {number + 1}" : "";
            return [("body", $"is not JSON{line}; send one object, in UTF-8")];
        }
    }

    private static IEnumerable<Problem> CheckMessage(JsonElement json, MessageDescriptor type, string path)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            yield return (path == "" ? "body" : path, $"{Shown(json.GetRawText())} is not allowed; give an object");
            yield break;
        }

        var (fields, given) = (type.Fields.InDeclarationOrder(), new Dictionary<IDescriptor, string>());
        foreach (var (name, value) in json.EnumerateObject().Select(property => (property.Name, property.Value)))
        {
            var field = fields.FirstOrDefault(each => each.JsonName == name || each.Name == name);
            var here = $"{path}.{field?.Name ?? Shown(name)}".TrimStart('.');
            if (field is null)
            {
                var nearest = fields.MinBy(each => Levenshtein.Distance(Shown(name), each.JsonName));
                yield return (here, $"is not a field of {type.Name}; the nearest is {nearest?.JsonName}");
            }
            else if (value.ValueKind != JsonValueKind.Null || field.IsRepeated)
            {
                var slot = field.RealContainingOneof ?? (IDescriptor)field;
                var problems = given.TryAdd(slot, name)
                    ? CheckField(value, field, here)
                    : [(here, $"was given with {given[slot]}; give only one")];
                foreach (var problem in problems)
                {
                    yield return problem;
                }
            }
        }
    }

    private static IEnumerable<Problem> CheckField(JsonElement json, FieldDescriptor field, string path)
    {
        if (!field.IsRepeated)
        {
            return CheckValue(json, field, path);
        }

        return json.ValueKind == JsonValueKind.Array
            ? json.EnumerateArray().SelectMany((item, i) => CheckValue(item, field, $"{path}[{i}]"))
            : [(path, $"{Shown(json.GetRawText())} is not allowed; give a list in square brackets")];
    }

    private static IEnumerable<Problem> CheckValue(JsonElement json, FieldDescriptor field, string path)
    {
        if (field.FieldType == FieldType.Message)
        {
            return CheckMessage(json, field.MessageType, path);
        }

        var (isText, isNumber) = (json.ValueKind == JsonValueKind.String, json.ValueKind == JsonValueKind.Number);
        var isWhole = isNumber && json.TryGetInt32(out _);
        var wanted = field.FieldType switch
        {
            FieldType.String or FieldType.Bytes when !isText => "text in quotes",
            FieldType.Bool when json.ValueKind is not (JsonValueKind.True or JsonValueKind.False) => "true or false",
            FieldType.Double when !isNumber => "a number without quotes, such as 0.03",
            FieldType.Int32 when !isWhole => "a whole number, without quotes or a point",
            FieldType.Enum when !isWhole && field.EnumType.FindValueByName($"{json}") is null => Choices(field),
            _ => null,
        };
        return wanted is null ? [] : [(path, $"{Shown(json.GetRawText())} is not allowed; give {wanted}")];
    }
}
