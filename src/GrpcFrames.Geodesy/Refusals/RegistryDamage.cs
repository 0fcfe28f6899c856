namespace GrpcFrames.Geodesy.Refusals;

/// <summary>
/// The refusal of whatever might have used a damaged entry. Code that takes a refusal to mean "there is none", and goes
/// on without it, must let this one through.
/// </summary>
public static class RegistryDamage
{
    public static Reason Reason { get; } = new("REGISTRY_DAMAGED", RefusalKind.FailedPrecondition);

    public static RefusalException Refusal(string cause) =>
        Reason.Because($"{cause} Run 'grpcframes registry check', then import a backup or delete what it names.");

    public static bool IsDamage(this RefusalException refusal) => refusal.Reason == Reason;
}
