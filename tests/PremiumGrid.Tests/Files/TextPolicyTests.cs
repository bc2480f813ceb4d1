using System.IO.Compression;
using System.Text;
using PremiumGrid.Files;
using static PremiumGrid.Tests.Files.Priced;

namespace PremiumGrid.Tests.Files;

public sealed class TextPolicyTests(Rig rig)
{
    [Theory]
    [InlineData("a\"1", "b", "c\"3")]
    [InlineData("\"a", "b", "\"c")]
    [InlineData("\"a", "b", "c\"")]
    [InlineData("a", "\"b", "c")]
    public async Task Stray_quotes_in_the_midst_of_a_long_file_cost_no_row(params string[] stray)
    {
        string[] ids = [.. Enumerable.Repeat("x", 3000), .. stray, .. Enumerable.Repeat("y", 3000)];
        var priced = await LinesAsync(rig, [Header, .. ids.Select(id => $"{id},{Cover}")]);
        priced.Expect([.. ids.Select(_ => Standard)]);
        Assert.Equal(ids, priced["id"]);
    }

    [Fact]
    public async Task Ditto_marks_do_not_join_rows_and_a_note_of_several_lines_does_not_split_one()
    {
        string[] notes = ["\"", "\"", "\"one, two\n\nand \"\"three\"\"\"", " \"x, y\"", "John \"Jack, Jr\" Smith"];
        var priced = await LinesAsync(rig, [$"{Header},note", .. notes.Select(note => $"A,{Cover},{note}"), "short"]);
        priced.Expect(Standard, Standard, Standard, Standard, Standard, "line 9: it has 1 cells");
    }

    [Fact]
    public async Task An_open_quote_in_a_cell_that_counts_refuses_its_row() =>
        (await LinesAsync(rig, [Header, "A,sult,39,4%,term,100000,\"2", $"B,{Cover}"]))
            .Expect("term: a quote opened on line 2 is not closed", Standard);

    [Fact]
    public void Any_well_quoted_cells_read_back_from_a_pipe()
    {
        var random = new Random(1);
        string Cell() => $"x{new string(random.GetItems<char>("aaaé ,\"\n", random.Next(6)))}x";
        string Quoted(string cell) => cell.AsSpan().ContainsAny(",\"\n") ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell;
        var written = Enumerable.Range(0, 20_000).Select(i => new[] { Cell(), Cell(), "1", "2", "3", "4", "5", Cell() })
            .ToList();
        using var pipe = Pipe(string.Join("\r\n", written.Select(row => string.Join(',', row.Select(Quoted)))));
        using var file = new RowFile(pipe);
        using var rows = file.Readings().Select(reading => reading.Reopen()).First();
        rows.Width = 8;
        foreach (var (i, row) in written.Index())
        {
            Assert.True(rows.MoveNext());
            Assert.Equal(row, rows.ToArray());
            if (i == 100)
            {
                using var ahead = rows.Reopen();
                Assert.Equal(written.Count, Enumerable.Range(0, 30_000).Count(_ => ahead.MoveNext()));
            }
        }

        Assert.False(rows.MoveNext());
    }

    [Theory]
    [InlineData("windows-1251", "Иванов", "Петрова")]
    [InlineData("shift_jis", "山田太郎", "鈴木花子")]
    [InlineData("ks_c_5601-1987", "김철수", "이영희")]
    [InlineData("windows-1250", "Łukasz", "Wałęsa")]
    [InlineData("windows-1252", "José", "Øyvind")]
    public async Task An_encoding_that_only_the_last_rows_show_is_guessed_and_named(string name, params string[] last)
    {
        string[] ids = [.. Enumerable.Repeat("x", 5000), .. last];
        var priced = await BytesAsync(rig, Encoded(name, ids));
        Assert.Equal(ids, priced["id"]);
        Assert.Contains($"read as {name}; if its ids look wrong, give --encoding", priced.Run.Error);
    }

    [Fact]
    public async Task A_given_encoding_is_believed_and_an_unknown_one_is_refused()
    {
        var bytes = Encoded("windows-1254", ["Doğan"]);
        var priced = await BytesAsync(rig, bytes, "--encoding", "cp1254");
        Assert.Equal(["Doğan"], priced["id"]);
        Assert.Equal("", priced.Run.Error);
        Assert.Contains("'turkish' is not known", (await BytesAsync(rig, bytes, "--encoding", "turkish")).Run.Error);
    }

    [Fact]
    public async Task An_id_that_is_not_in_the_encoding_is_warned_of_in_its_row()
    {
        byte[] mixed = [.. Encoded("utf-8", ["Иванов"]), .. Encoding.Latin1.GetBytes($"\nZoë,{Cover}")];
        var priced = await BytesAsync(rig, mixed);
        priced.Expect(Standard, Standard);
        Assert.Equal([false, true], priced["warning"].Select(warning => warning.Contains("--encoding")));
        Assert.Equal(["Иванов", "Zo\uFFFD"], priced["id"]);
    }

    private static byte[] Encoded(string encoding, string[] ids) =>
        Encodings.Find(encoding)!.GetBytes(string.Join('\n', ids.Select(id => $"{id},{Cover}").Prepend(Header)));

    /// <summary>A stream that cannot seek.</summary>
    private static GZipStream Pipe(string text)
    {
        var packed = new MemoryStream();
        using (var packing = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            packing.Write(Encoding.UTF8.GetBytes(text));
        }

        packed.Position = 0;
        return new GZipStream(packed, CompressionMode.Decompress);
    }
}
