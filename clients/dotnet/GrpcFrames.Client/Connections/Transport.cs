using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace GrpcFrames.Client;

/// <summary>Makes the HTTP/2 handler. Cryptography is loaded only if a certificate is named.</summary>
internal static class Transport
{
    public static SocketsHttpHandler Create(GrpcFramesClientOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.KeepAlive, TimeSpan.FromSeconds(1));
        var handler = new SocketsHttpHandler
        {
            UseProxy = false,
            EnableMultipleHttp2Connections = true,
            ConnectTimeout = options.KeepAlive,
            KeepAlivePingDelay = options.KeepAlive,
            KeepAlivePingTimeout = options.KeepAlive,
            KeepAlivePingPolicy = HttpKeepAlivePingPolicy.WithActiveRequests,
        };
        if (options.CaFile is not null)
        {
            Trust(handler.SslOptions, options.CaFile);
        }

        if ((options.CertificateFile ?? options.KeyFile) is not null)
        {
            Present(handler.SslOptions, options.CertificateFile ?? throw new ArgumentException("A private key was given without its certificate."), options.KeyFile);
        }

        return handler;
    }

    private static void Trust(SslClientAuthenticationOptions tls, string caFile)
    {
        tls.CertificateChainPolicy = new() { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck };
        tls.CertificateChainPolicy.CustomTrustStore.AddRange(CertificatesIn(caFile));
    }

    private static void Present(SslClientAuthenticationOptions tls, string certificateFile, string? keyFile)
    {
        var chain = CertificatesIn(certificateFile);
        try
        {
            // Windows cannot use a key that was only ever in memory, unless it passes through PKCS #12.
            using var withKey = X509Certificate2.CreateFromPemFile(certificateFile, keyFile);
            var certificate = X509CertificateLoader.LoadPkcs12(withKey.Export(X509ContentType.Pkcs12), null);
            tls.ClientCertificateContext = SslStreamCertificateContext.Create(certificate, chain, offline: true);
        }
        catch (Exception failure) when (failure is CryptographicException or ArgumentException)
        {
            throw new ArgumentException($"{keyFile ?? certificateFile} does not hold the certificate's private key as unencrypted PEM.", failure);
        }
    }

    private static X509Certificate2Collection CertificatesIn(string file)
    {
        var certificates = new X509Certificate2Collection();
        try
        {
            certificates.ImportFromPemFile(file);
        }
        catch (CryptographicException failure)
        {
            throw new ArgumentException($"{file} holds a damaged certificate.", failure);
        }

        return certificates.Count > 0 ? certificates : throw new ArgumentException($"{file} holds no certificate in PEM form.");
    }
}
