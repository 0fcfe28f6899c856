namespace GrpcFrames.Geodesy.Refusals;

/// <summary>The refusal of whatever might have used a damaged entry.</summary>
public static class RegistryDamage
{
    public static Reason Reason { get; } = new("REGISTRY_DAMAGED", RefusalKind.FailedPrecondition);

    public static DamageException Refusal(string cause) =>
        new(Reason.Because($"{cause} Run 'grpcframes registry check', then import a backup or delete what it names."));
}

/// <summary>
/// It carries a refusal and is not one itself, so that code which takes a refusal to mean "there is none", and goes on
/// without it, lets this through.
/// </summary>
public sealed class DamageException(RefusalException refusal) : Exception(refusal.Message)
{
    public RefusalException Refusal => refusal;
}
