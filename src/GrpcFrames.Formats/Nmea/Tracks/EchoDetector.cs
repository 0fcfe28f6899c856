using GrpcFrames.Formats.Fixes;
using GrpcFrames.Formats.Nmea.Sentences;
using GrpcFrames.Geodesy.Vessels;

namespace GrpcFrames.Formats.Nmea.Tracks;

/// <summary>
/// Knows this program's output when it comes back: word for word if the sender keeps an <see cref="EchoFilter"/>, and
/// otherwise as a second position for a time already heard, written as this program writes.
/// </summary>
internal sealed class EchoDetector(EchoFilter? sent, List<Receiver> receivers)
{
    /// <summary>One receiver's sentences for one time are closer together, even if one lags by a second.</summary>
    private const double DisagreementMetres = 30;

    private const int OurDecimals = Field.WrittenMinuteDecimals;

    /// <summary>A log may begin with echoes whose originals it lacks, so a talker is still new after this many fixes.</summary>
    private const int MaxFixesOfNewcomer = 3;

    /// <summary>A second receiver may match the first one's details by chance, but not this often in a row.</summary>
    private const int CopiesThatProveEcho = 10;

    private readonly HashSet<Talker> _echoingTalkers = [];
    private bool _hasEchoed;

    /// <summary>A DTM that may be our own. The next position from its talker shows whether it is.</summary>
    public (DatumStatement Statement, Talker From)? HeldDatum { get; set; }

    /// <summary>Whether no receiver is likely to write this very DTM: it has offsets to 0.2 mm, or no reference datum.</summary>
    public static bool IsDistinctive(DatumStatement datum) =>
        HasLastDecimal(datum.LatitudeOffsetDegrees) || HasLastDecimal(datum.LongitudeOffsetDegrees) || datum.ReferenceCode.Length == 0;

    /// <summary>An instrument may repeat itself word for word, so its sentences count as echoes only on a bus that is known to echo.</summary>
    public bool WasSent(SentenceKinds kind, ReadOnlySpan<byte> body)
    {
        if (sent is null)
        {
            return false;
        }

        if ((kind & (SentenceKinds.Positions | SentenceKinds.Gst)) == 0)
        {
            return sent.TakeAwaited(body) && _hasEchoed;
        }

        var isEcho = sent.WasSent(body);
        _hasEchoed |= isEcho;
        return isEcho;
    }

    public bool WasEverSent(ReadOnlySpan<byte> body) => sent?.WasSent(body) is true;

    /// <summary>Whether a position is an echo, by what has been heard alone.</summary>
    public bool IsEcho(in PositionSentence sentence, Talker talker)
    {
        if (sentence is not { Decimals: OurDecimals, Kind: SentenceKinds.Gga or SentenceKinds.Rmc, Time: { } time })
        {
            return false;
        }

        var followsOurDatum = HeldDatum is { } held && held.From == talker && IsDistinctive(held.Statement);
        var isKnownToEcho = _echoingTalkers.Contains(talker);
        var isEcho = false;
        var isCopy = false;
        foreach (var receiver in receivers)
        {
            if (receiver.LagOf(sentence) < 0 || receiver.EpochAt(time) is not { HasPosition: true } original)
            {
                continue;
            }

            var isAtOriginal = original.IsAt(sentence);
            if (isAtOriginal && original.Decimals == sentence.Decimals)
            {
                return false;
            }

            // Our own output, read as a log, may have several receivers. Their fixes are no originals.
            var isOriginalOurs = original is { Decimals: OurDecimals, OwnDatum: { } datum } && IsDistinctive(datum.Statement);
            var contradictsItsTalker = receiver == talker.Receiver && Contradicts(sentence, original);
            isEcho |= !isOriginalOurs && (followsOurDatum || isKnownToEcho || contradictsItsTalker);
            isCopy |= !isAtOriginal && IsCopy(sentence, talker, original);
        }

        if (sentence.Kind == SentenceKinds.Gga)
        {
            talker.CopiesInARow = isCopy ? talker.CopiesInARow + 1 : 0;
        }

        // A talker that has only ever echoed does so too when the original was lost.
        isEcho |= isKnownToEcho && talker.Receiver?.Open?.Decimals != OurDecimals;
        isEcho |= isCopy && talker.CopiesInARow >= CopiesThatProveEcho;
        if (isEcho && _echoingTalkers.Count < FixReaderOptions.MaxReceivers)
        {
            _echoingTalkers.Add(talker);
        }

        return isEcho || isCopy;
    }

    /// <summary>Whether the held DTM is an echo whose position was lost: the next position is a receiver's, and has not moved.</summary>
    public bool IsStray(DatumStatement held, in PositionSentence next, Talker talker)
    {
        if (!IsDistinctive(held) || talker.Datum?.Statement.LocalCode == held.LocalCode)
        {
            return false;
        }

        if (_echoingTalkers.Contains(talker))
        {
            return true;
        }

        return held.HasOffsets
            && talker.Receiver?.Nearest(next.Time) is { } last
            && DatumJudge.Continues(last, new(next.Latitude, next.Longitude), next.Time);
    }

    /// <summary>
    /// With no DTM of ours to go by: whether a new talker has moved another's position, and left the rest of its GGA as it was.
    /// An RMC has too little to tell by, and goes with the GGA before it.
    /// </summary>
    private static bool IsCopy(in PositionSentence sentence, Talker talker, MeasurementEpoch original) =>
        original.Decimals != OurDecimals
        && talker.Receiver is null or { EpochCount: <= MaxFixesOfNewcomer }
        && (sentence.Kind == SentenceKinds.Gga ? original.HasDetailsOf(sentence) : talker.CopiesInARow > 0);

    /// <summary>Whether it is written to other decimals and lies elsewhere: as a second of its kind, or far off.</summary>
    private static bool Contradicts(in PositionSentence sentence, MeasurementEpoch original)
    {
        if (original.IsAt(sentence) || original.Decimals == sentence.Decimals)
        {
            return false;
        }

        var metres = original.Place.MetresTo(new(sentence.Latitude, sentence.Longitude));
        return original.Has(sentence.Kind) || metres > DisagreementMetres;
    }

    private static bool HasLastDecimal(double degrees) =>
        Math.Round(degrees * 60 * 1e7) % 10 != 0;
}
