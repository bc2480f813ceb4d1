using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace PremiumGrid.Hosting;

/// <summary>
/// Refuses a request from a client with newer protos that uses a field this release lacks. Protobuf would set the field
/// aside, and the policy would be priced without it.
/// </summary>
public static class KnownFields
{
    private static readonly ConcurrentDictionary<Type, Shape> Shapes = new();

    /// <exception cref="Grpc.Core.RpcException">Some part of the request has such a field.</exception>
    public static T Known<T>(this T request)
        where T : IMessage => PathToUnknown(request) is { } path
        ? throw Refusal.Of((
            path.Length > 0 ? path[1..] : "request",
            "it has a field that this server's release lacks; leave it out, or upgrade the server"))
        : request;

    private static string? PathToUnknown(IMessage message)
    {
        var shape = Shapes.GetOrAdd(message.GetType(), static (_, example) => new(example.Descriptor), message);
        if (shape.Unknown.GetValue(message) is not null)
        {
            return "";
        }

        foreach (var field in shape.Messages)
        {
            var value = field.Accessor.GetValue(message);
            if (value is IMessage inner && PathToUnknown(inner) is { } below)
            {
                return $".{field.Name}{below}";
            }

            var list = field.IsRepeated ? (IList)value : null;
            for (var i = 0; i < list?.Count; i++)
            {
                if (PathToUnknown((IMessage)list[i]!) is { } inItem)
                {
                    return $".{field.Name}[{i}]{inItem}";
                }
            }
        }

        return null;
    }

    private sealed class Shape(MessageDescriptor type)
    {
        /// <summary>Generated messages have no public way to tell.</summary>
        public FieldInfo Unknown { get; } =
            type.ClrType.GetField("_unknownFields", BindingFlags.Instance | BindingFlags.NonPublic)!;

        public FieldDescriptor[] Messages { get; } =
            [.. type.Fields.InDeclarationOrder().Where(each => each.FieldType == FieldType.Message)];
    }
}
