using System.Text;

namespace PremiumGrid.Files.Delimited;

/// <summary>
/// A text file's bytes, shared by its readers. ASCII reads the same in any encoding but the wide ones, so the choice
/// waits for the first byte that is not ASCII, however late that is.
/// </summary>
internal sealed class EncodedBytes
{
    public const int BlockBytes = 1 << 16;

    private readonly Stream _stream;

    public EncodedBytes(Stream stream, Encoding? given)
    {
        _stream = stream;
        var start = Sample(0, 1 << 12);
        var declared = Encodings.Declared(start);
        Start = declared?.Preamble.Length ?? 0;
        Encoding = declared ?? given ?? Encodings.Wide(start);
    }

    /// <summary>Where the text starts, after any byte-order mark.</summary>
    public int Start { get; }

    public Encoding? Encoding { get; private set; }

    public bool IsGuessed { get; private set; }

    /// <summary>Reads the block at a position, and settles the encoding if it has to.</summary>
    public int Read(long position, Span<byte> block)
    {
        _stream.Position = position;
        var count = _stream.Read(block);
        if (Encoding is null && !Ascii.IsValid(block[..count]))
        {
            var sample = Sample(position, 4 * BlockBytes);
            IsGuessed = !Encodings.IsMostlyUtf8(sample);
            Encoding = IsGuessed ? Encodings.Guess(sample) : Encoding.UTF8;
        }

        return count;
    }

    private byte[] Sample(long position, int length)
    {
        _stream.Position = position;
        var sample = new byte[length];
        return sample[.._stream.ReadAtLeast(sample, length, throwOnEndOfStream: false)];
    }
}
