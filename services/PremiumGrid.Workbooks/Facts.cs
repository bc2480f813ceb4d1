using System.Collections;
using System.Globalization;
using System.Text.Json;
using Google.Protobuf;

namespace PremiumGrid.Workbooks;

/// <summary>A request as a list that a reader can go down, such as "lives[0].age" and "40".</summary>
internal static class Facts
{
    /// <summary>The policy, and then what was asked of it.</summary>
    public static IEnumerable<(string Name, string Value)> Of(Contracts.Pricing.V1.QuoteRequest request)
    {
        var options = request.Clone();
        options.Policy = null;
        return Of(request.Policy).Concat(Of((IMessage)options));
    }

    /// <summary>Every field that was given.</summary>
    public static IEnumerable<(string Name, string Value)> Of(IMessage message, string prefix = "") =>
        message.Descriptor.Fields.InDeclarationOrder()
            .Where(field => !field.HasPresence || field.Accessor.HasValue(message))
            .SelectMany(field => (Name: prefix + field.Name, Value: field.Accessor.GetValue(message)) switch
            {
                (var name, IMessage inner) => Of(inner, $"{name}."),
                (var name, IEnumerable<IMessage> list) => list.SelectMany((item, i) => Of(item, $"{name}[{i}].")),
                (var name, IList { Count: > 0 } list) => [(name, string.Join(", ", list.Cast<object>().Select(Word)))],
                (_, IList) => [],
                (_, var value) when !field.HasPresence && Word(value) is "" or "0" or "False" or "unspecified" => [],
                var (name, value) => [(name, Word(value))],
            });

    public static string Word(object value) => value is Enum choice
        ? JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString())
        : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
}
