using System.Net.Sockets;
using Grpc.Net.Client;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace PremiumGrid.Hosting;

/// <summary>
/// A host's way to call itself, whatever its ports and certificates. Only its owner can enter a new temporary folder,
/// and no web page can reach a socket file.
/// </summary>
public sealed class PrivateSocket : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("premiumgrid-");

    private string File => Path.Combine(_folder.FullName, "grpc");

    public GrpcChannel Connect() => GrpcChannel.ForAddress("http://localhost", new()
    {
        MaxReceiveMessageSize = null,
        DisposeHttpClient = true,
        HttpHandler = new SocketsHttpHandler
        {
            UseProxy = false,
            ConnectCallback = async (_, cancellation) =>
            {
                var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
                await socket.ConnectAsync(new UnixDomainSocketEndPoint(File), cancellation);
                return new NetworkStream(socket, ownsSocket: true);
            },
        },
    });

    public void Dispose()
    {
        if (Directory.Exists(_folder.FullName))
        {
            _folder.Delete(recursive: true);
        }
    }

    internal void Listen(KestrelServerOptions kestrel) =>
        kestrel.ListenUnixSocket(File, listen => listen.Protocols = HttpProtocols.Http2);
}
