using System.Linq.Expressions;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using PremiumGrid.Actuarial;

namespace PremiumGrid.Pricing.Requests;

/// <summary>
/// Copies each field of a message to the engine's property of the same name, so that a new option needs no line here. A
/// field that was not given leaves the property at the engine's default. That is why this is not left to a mapping
/// library: they do not see a message's HasX, and would turn an absent term into a term of 0.
/// </summary>
internal sealed class FieldCopier<TWire, TEngine>
    where TWire : IMessage<TWire>, new()
    where TEngine : class
{
    private readonly Action<TWire, TEngine, Problems> _copy;

    /// <summary>Compiles the copy, which then runs as fast as one written by hand.</summary>
    /// <param name="readElsewhere">The fields, or whole oneofs, that the caller reads itself.</param>
    /// <exception cref="ArgumentException">Some other field has no property, and so would be ignored.</exception>
    public FieldCopier(params string[] readElsewhere)
    {
        var wire = Expression.Parameter(typeof(TWire));
        var engine = Expression.Parameter(typeof(TEngine));
        var problems = Expression.Parameter(typeof(Problems));
        var copies = new TWire().Descriptor.Fields.InDeclarationOrder()
            .Where(field => !readElsewhere.Contains(field.Name))
            .Where(field => !readElsewhere.Contains(field.RealContainingOneof?.Name))
            .Select(field => CopyOf(field, wire, engine, problems));
        _copy = Expression.Lambda<Action<TWire, TEngine, Problems>>(Expression.Block(copies), wire, engine, problems)
            .Compile();
    }

    /// <summary>Fills in an object that has just been made, and that nothing else has seen.</summary>
    public TEngine Fill(TEngine fresh, TWire wire, Problems problems)
    {
        _copy(wire, fresh, problems);
        return fresh;
    }

    private static ConditionalExpression CopyOf(
        FieldDescriptor field,
        Expression wire,
        Expression engine,
        Expression problems)
    {
        Expression value = Expression.Property(wire, field.PropertyName);
        var target = Expression.Property(engine, field.PropertyName);
        var isGiven = field switch
        {
            { IsRepeated: true } => Expression.GreaterThan(Expression.Property(value, "Count"), Expression.Constant(0)),
            { HasPresence: true } => Expression.Property(wire, $"Has{field.PropertyName}"),
            _ => (Expression)Expression.Constant(true),
        };
        if (field.FieldType == FieldType.Enum)
        {
            value = Choice(field, value, target.Type, problems);
        }
        else if (!target.Type.IsAssignableFrom(value.Type))
        {
            throw new ArgumentException($"{field.FullName} is not a {target.Type.Name}");
        }

        return Expression.IfThen(isGiven, Expression.Assign(target, Expression.Convert(value, target.Type)));
    }

    private static MethodCallExpression Choice(FieldDescriptor field, Expression value, Type type, Expression problems)
    {
        var names = Enum.GetNames(type);
        if (!Enum.GetNames(value.Type).Skip(1).SequenceEqual(names))
        {
            throw new ArgumentException($"{field.FullName} and {type.Name} must have the same choices, in order");
        }

        return Expression.Call(
            typeof(Field).GetMethod(nameof(Field.Choice))!,
            problems,
            Expression.Constant(field.Name),
            Expression.Convert(value, typeof(int)),
            Expression.Constant(names.Length));
    }
}
