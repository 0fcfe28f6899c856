using System.Buffers;
using System.Buffers.Text;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Server.Web;

/// <summary>
/// The body of a gRPC-Web request that came in base 64. The library's own reader decodes all that has arrived each time
/// that more does, and takes a bad character for a fault of the server's.
/// </summary>
internal static class GrpcWebText
{
    private const byte Padding = (byte)'=';

    /// <summary>The protocol lets a sender encode each piece by itself, so padding may stand in the middle.</summary>
    /// <exception cref="RefusalException">It is not base 64.</exception>
    public static ReadOnlySequence<byte> Decode(ReadOnlySequence<byte> text)
    {
        var bytes = text.ToArray();
        var length = 0;
        var rest = bytes.AsSpan();
        while (!rest.IsEmpty)
        {
            var piece = rest[..LengthOfFirstPiece(rest)];
            if (Base64.DecodeFromUtf8InPlace(piece, out var count) != OperationStatus.Done)
            {
                throw Reason.InvalidRequest.Because(
                    "The body is not in base 64. For binary gRPC-Web, give the content type application/grpc-web.");
            }

            piece[..count].CopyTo(bytes.AsSpan(length));
            length += count;
            rest = rest[piece.Length..];
        }

        return new(bytes, 0, length);
    }

    private static int LengthOfFirstPiece(ReadOnlySpan<byte> text)
    {
        var padding = text.IndexOf(Padding);
        return padding < 0 ? text.Length : text.Length - text[padding..].TrimStart(Padding).Length;
    }
}
