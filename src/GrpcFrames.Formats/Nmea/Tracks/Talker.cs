using System.Text;
using GrpcFrames.Formats.Nmea.Sentences;
using GrpcFrames.Geodesy.Space;

namespace GrpcFrames.Formats.Nmea.Tracks;

/// <summary>One voice on the bus: a talker of one source. A receiver may have several, and a gyro or clock has one too.</summary>
internal sealed class Talker
{
    private readonly byte[] _source;
    private readonly byte[] _id;

    public Talker(ReadOnlySpan<byte> source, ReadOnlySpan<byte> id)
    {
        _source = source.ToArray();
        _id = id.ToArray();
        var idText = Encoding.ASCII.GetString(id);
        Name = source.IsEmpty ? idText : $"{Encoding.ASCII.GetString(Array.ConvertAll(_source, SafeInName))}/{idText}";
        IsInstrument = idText is not (['G' or 'P', ..] or "BD" or "QZ" or "IN");
    }

    public string Name { get; }

    /// <summary>Whether its id is no satellite or inertial system's, as II and EC are not. Such a talker repeats positions.</summary>
    public bool IsInstrument { get; }

    public bool IsMagneticCompass => _id.AsSpan().SequenceEqual("HC"u8);

    public bool IsProprietary => _id[0] == 'P';

    /// <summary>The receiver whose positions it gives. Null if it has given none.</summary>
    public Receiver? Receiver { get; set; }

    public ReceiverClock Clock { get; } = new();

    /// <summary>Whether a ZDA has come that no fix has used yet.</summary>
    public bool HasFreshDate { get; set; }

    /// <summary>The kinds that have come with a checksum. One of them without it has been cut short.</summary>
    public SentenceKinds Checksummed { get; set; }

    /// <summary>The number of its latest sentence, counting through the feed.</summary>
    public long HeardAt { get; set; }

    /// <summary>How many of its latest GGA sentences <see cref="EchoDetector"/> took for copies.</summary>
    public int CopiesInARow { get; set; }

    public StatedDatum? Datum { get; set; }

    /// <summary>The latest GST, which may have come before its fix.</summary>
    public (TimeSpan Time, Covariance3 Covariance)? Errors { get; set; }

    /// <summary>A VTG that awaits its position.</summary>
    public (Velocity Value, DateTime? LoggedAt)? Velocity { get; set; }

    /// <summary>Whether its headings follow their position. They have no time, so the order in which they first came decides.</summary>
    public bool? AttitudeTrails { get; set; }

    /// <summary>The same for VTG.</summary>
    public bool? VelocityTrails { get; set; }

    /// <summary>Whether a PSXN,20 has said that its heading, or its roll and pitch, are not valid.</summary>
    public (bool Heading, bool RollAndPitch) Invalid { get; set; }

    /// <summary>Its name in the store of attitudes, once it has given one.</summary>
    public string? SensorName { get; set; }

    /// <summary>A ZDA opens a cycle, so what came before it at the start of a feed was the tail of the last one.</summary>
    public void NoteStartOfCycle()
    {
        if (Receiver is null)
        {
            AttitudeTrails = AttitudeTrails is null ? null : true;
            VelocityTrails = null;
            Velocity = null;
        }
    }

    public bool Is(ReadOnlySpan<byte> source, ReadOnlySpan<byte> id) => id.SequenceEqual(_id) && source.SequenceEqual(_source);

    public bool Repeats(Receiver receiver) => IsInstrument && receiver.Talker != this;

    public bool SharesSourceWith(Talker other) => _source.AsSpan().SequenceEqual(other._source);

    /// <summary>Whether its dates, errors and datum hold for a receiver: it speaks for that one, or for none.</summary>
    public bool Informs(Receiver receiver) =>
        Receiver is null ? SharesSourceWith(receiver.Talker) : Receiver == receiver;

    private static byte SafeInName(byte value) =>
        char.IsAsciiLetterOrDigit((char)value) || "-_. "u8.Contains(value) ? value : (byte)'_';
}
