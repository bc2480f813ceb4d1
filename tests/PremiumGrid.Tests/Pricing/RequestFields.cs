using System.Collections;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace PremiumGrid.Tests.Pricing;

/// <summary>Reads and writes a request's fields by path, such as policy.lives[0].age.</summary>
internal static class RequestFields
{
    /// <summary>Every field that holds values, through the first element of each list of messages.</summary>
    public static IEnumerable<(string Path, FieldDescriptor Field)> Declared(MessageDescriptor type, string prefix = "") =>
        type.Fields.InDeclarationOrder().SelectMany(field => field.FieldType == FieldType.Message
            ? Declared(field.MessageType, $"{prefix}{field.Name}{(field.IsRepeated ? "[0]" : "")}.")
            : [(prefix + field.Name, field)]);

    /// <summary>Every single value that a message has, in lists too.</summary>
    public static IEnumerable<(string Path, object Value)> Present(IMessage message, string prefix = "")
    {
        return message.Descriptor.Fields.InDeclarationOrder().SelectMany(field => field.Accessor.GetValue(message) switch
        {
            IList list => list.Cast<object>().SelectMany((item, i) => Within($"{prefix}{field.Name}[{i}]", item)),
            _ when field.HasPresence && !field.Accessor.HasValue(message) => [],
            0 or 0.0 or "" or false when !field.HasPresence => [],
            var value => Within(prefix + field.Name, value),
        });

        static IEnumerable<(string, object)> Within(string path, object value) =>
            value is IMessage inner ? Present(inner, $"{path}.") : [(path, value)];
    }

    /// <summary>A copy with one value changed. A whole list is changed in place by the function.</summary>
    public static QuoteRequest With(QuoteRequest request, string path, Func<object, object> change)
    {
        var copy = request.Clone();
        IMessage message = copy;
        var steps = path.Split('.').Select(step => step.Split('[', ']')).ToArray();
        foreach (var step in steps[..^1])
        {
            message = Enter(message, step);
        }

        var accessor = message.Descriptor.FindFieldByName(steps[^1][0]).Accessor;
        var value = accessor.GetValue(message);
        if (value is not IList list)
        {
            accessor.SetValue(message, change(value));
        }
        else if (steps[^1] is [_, var index, _])
        {
            list[Whole(index)] = change(list[Whole(index)]!);
        }
        else
        {
            change(list);
        }

        return copy;
    }

    private static IMessage Enter(IMessage message, string[] step)
    {
        var field = message.Descriptor.FindFieldByName(step[0]);
        var blank = field.MessageType.Parser.ParseFrom([]);
        switch (field.Accessor.GetValue(message))
        {
            case IList list when list.Count > Whole(step[1]):
                return (IMessage)list[Whole(step[1])]!;
            case IList list:
                list.Add(blank);
                return blank;
            case IMessage present:
                return present;
            default:
                field.Accessor.SetValue(message, blank);
                return blank;
        }
    }

    private static int Whole(string text) => int.Parse(text, System.Globalization.CultureInfo.InvariantCulture);
}
