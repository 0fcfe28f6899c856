namespace GrpcFrames.Client;

internal static class ServerAddress
{
    /// <exception cref="ArgumentException">It is no address, or would leave the connection less private than the options expect.</exception>
    public static Uri Parse(string address, GrpcFramesClientOptions options)
    {
        var hasTlsFiles = (options.CaFile ?? options.CertificateFile ?? options.KeyFile) is not null;
        var text = address.Contains("://", StringComparison.Ordinal) ? address : (hasTlsFiles ? "https://" : "http://") + address;
        if (!Uri.TryCreate(text, UriKind.Absolute, out var url) || url is not { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "" })
        {
            throw new ArgumentException("The server's address must look like 127.0.0.1:50051 or https://frames.example:443.");
        }

        if (url.Scheme == "http" && hasTlsFiles)
        {
            throw new ArgumentException("Certificates were given, but an http:// address has no TLS. Use https://.");
        }

        if (url.Scheme == "http" && !url.IsLoopback && !options.AllowCleartextToken && (options.Token is not null || options.TokenProvider is not null))
        {
            throw new ArgumentException($"The token would travel to {url.Host} unencrypted. Use https://, or allow a cleartext token.");
        }

        return url;
    }
}
