using System.Text;

namespace PremiumGrid.Files.Delimited;

/// <summary>One reading of a text file, with a place of its own in it.</summary>
internal sealed class DecodedText(EncodedBytes file) : TextReader
{
    /// <summary>Stands for bytes that are no character, lost here or before the file was saved.</summary>
    public const char Unreadable = '\uFFFD';

    private readonly byte[] _bytes = new byte[EncodedBytes.BlockBytes];
    private readonly char[] _chars = new char[EncodedBytes.BlockBytes + 16];
    private Memory<char> _waiting;
    private long _position = file.Start;
    private Decoder? _decoder;
    private bool _hasEnded;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        while (_waiting.IsEmpty && !_hasEnded)
        {
            Decode();
        }

        var count = Math.Min(buffer.Length, _waiting.Length);
        _waiting.Span[..count].CopyTo(buffer);
        _waiting = _waiting[count..];
        return count;
    }

    private void Decode()
    {
        var block = _bytes.AsSpan(0, file.Read(_position, _bytes));
        _position += block.Length;
        _hasEnded = block.IsEmpty;
        if (_decoder is null && file.Encoding is { } encoding)
        {
            var fallback = new DecoderReplacementFallback($"{Unreadable}");
            var marking = Encoding.GetEncoding(encoding.CodePage, EncoderFallback.ExceptionFallback, fallback);
            _decoder = marking.GetDecoder();
        }

        var count = _decoder?.GetChars(block, _chars, flush: _hasEnded) ?? Encoding.ASCII.GetChars(block, _chars);
        _waiting = _chars.AsMemory(0, count);
    }
}
