using System.Buffers;
using System.Buffers.Binary;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace PremiumGrid.Benchmarks;

/// <summary>
/// Unary gRPC calls over one loopback connection, as bare HTTP/2 frames. h2load can send only one body, and a full
/// client would take so much of the two cores that it would hide the server's cost.
/// </summary>
internal sealed class UnaryLoad(int port, string method, IReadOnlyList<byte[]> bodies) : IDisposable
{
    private const int Connections = 4;
    private const int InFlight = 32;
    private const int HeaderBytes = 9;
    private const byte Data = 0, Headers = 1, Settings = 4, WindowUpdate = 8;
    private const byte EndStream = 1, EndHeaders = 4, Acknowledge = 1;

    private readonly Socket _socket = new(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
    private readonly ArrayBufferWriter<byte> _output = new();
    private readonly int _firstBody = Random.Shared.Next(bodies.Count);
    private int _sent;

    /// <summary>Calls a second. An error has no body, so counting bodies shows that every call was answered.</summary>
    public static double Rate(int port, string method, IReadOnlyList<byte[]> bodies, int calls)
    {
        var clock = Stopwatch.StartNew();
        var runs = Enumerable.Range(0, Connections).Select(_ => Task.Factory.StartNew(
            () =>
            {
                using var load = new UnaryLoad(port, method, bodies);
                load.Run(calls / Connections);
            },
            TaskCreationOptions.LongRunning));
        Task.WaitAll(runs);
        return calls / clock.Elapsed.TotalSeconds;
    }

    public void Dispose() => _socket.Dispose();

    /// <summary>A header that the server adds to its table, so that later calls can give just its number.</summary>
    private static byte[] Remembered(string name, string value) =>
        [0x40, (byte)name.Length, .. Encoding.ASCII.GetBytes(name), (byte)value.Length, .. Encoding.ASCII.GetBytes(value)];

    private void Run(int calls)
    {
        _socket.ReceiveTimeout = 30_000;
        _socket.Connect(IPAddress.Loopback, port);
        _output.Write("PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n"u8);
        Frame(Settings, 0, 0, []);
        Frame(WindowUpdate, 0, 0, [0x7F, 0, 0, 0]);
        var input = new byte[1 << 16];
        var (ended, answered, kept) = (0, 0, 0);
        while (ended < calls)
        {
            while (_sent < Math.Min(calls, ended + InFlight))
            {
                Call();
            }

            _socket.Send(_output.WrittenSpan);
            _output.ResetWrittenCount();
            var received = _socket.Receive(input.AsSpan(kept));
            ArgumentOutOfRangeException.ThrowIfZero(received);
            var rest = input.AsSpan(0, kept + received);
            while (rest.Length >= HeaderBytes && rest.Length >= HeaderBytes + Length(rest))
            {
                var (type, flags) = (rest[3], rest[4]);
                answered += type == Data && Length(rest) > 0 ? 1 : 0;
                ended += type == Headers && (flags & EndStream) != 0 ? 1 : 0;
                if (type == Settings && flags == 0)
                {
                    Frame(Settings, Acknowledge, 0, []);
                }

                rest = rest[(HeaderBytes + Length(rest))..];
            }

            rest.CopyTo(input);
            kept = rest.Length;
        }

        ArgumentOutOfRangeException.ThrowIfLessThan(answered, calls);

        static int Length(ReadOnlySpan<byte> frame) => BinaryPrimitives.ReadInt32BigEndian(frame) >> 8;
    }

    private void Call()
    {
        // POST and http from the static table, then the four headers that the first call spelt out.
        ReadOnlySpan<byte> headers = _sent > 0
            ? [0x83, 0x86, 0x80 | 65, 0x80 | 64, 0x80 | 63, 0x80 | 62]
            : (byte[])
            [
                0x83, 0x86, .. Remembered(":path", $"/{method}"), .. Remembered(":authority", $"127.0.0.1:{port}"),
                .. Remembered("content-type", "application/grpc"), .. Remembered("te", "trailers"),
            ];
        var stream = (2 * _sent) + 1;
        Frame(Headers, EndHeaders, stream, headers);
        Frame(Data, EndStream, stream, bodies[(_firstBody + _sent) % bodies.Count]);
        _sent++;
    }

    private void Frame(byte type, byte flags, int stream, ReadOnlySpan<byte> payload)
    {
        var header = _output.GetSpan(HeaderBytes);
        BinaryPrimitives.WriteInt32BigEndian(header, (payload.Length << 8) | type);
        header[4] = flags;
        BinaryPrimitives.WriteInt32BigEndian(header[5..], stream);
        _output.Advance(HeaderBytes);
        _output.Write(payload);
    }
}
