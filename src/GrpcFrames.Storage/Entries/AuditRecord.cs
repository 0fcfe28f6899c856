namespace GrpcFrames.Storage.Entries;

/// <summary>One change to one entry. It is written in the change's own transaction.</summary>
/// <param name="Sequence">Counts from 1, in the order of the changes.</param>
/// <param name="Time">In UTC and ISO 8601, by the clock of the server that made the change.</param>
/// <param name="Caller">The name of the credential.</param>
/// <param name="Action">"created", "repaired" or "deleted".</param>
/// <param name="Digest">The entry's checksum.</param>
public sealed record AuditRecord(long Sequence, string Time, string Caller, string Action, EntryName Entry, string Digest);
