using System.Data.Common;

namespace PremiumGrid.Tables.Storage;

/// <summary>Commands for either database, whose values are the parameters @p0, @p1….</summary>
internal static class Sql
{
    public static string Placeholders(int count) => string.Join(", ", Enumerable.Range(0, count).Select(i => $"@p{i}"));

    public static DbCommand Command(this DbConnection connection, string text, params object[] values)
    {
        var command = connection.CreateCommand();
        command.CommandText = text;
        foreach (var value in values)
        {
            var parameter = command.CreateParameter();
            (parameter.ParameterName, parameter.Value) = ($"@p{command.Parameters.Count}", value);
            command.Parameters.Add(parameter);
        }

        return command;
    }
}
