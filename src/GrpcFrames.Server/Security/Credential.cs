using GrpcFrames.Server.Calls;

namespace GrpcFrames.Server.Security;

/// <summary>A key, token or certificate that has been accepted.</summary>
/// <param name="Expiry">When it will be accepted no more.</param>
internal sealed record Credential(Role Role, CallerName Name, DateTimeOffset Expiry);
