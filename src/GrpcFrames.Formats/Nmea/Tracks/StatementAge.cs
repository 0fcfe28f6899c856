namespace GrpcFrames.Formats.Nmea.Tracks;

/// <summary>
/// Whether one receiver's last statement of its datum can still be relied on. Many receivers send a DTM only while they are
/// off WGS 84, so a switch back shows as a silence, or as a jump.
/// </summary>
internal sealed class StatementAge
{
    // A line loses one statement now and then, and seldom this many in a row.
    private const int MaxMissed = 5;

    // Two statements may come together at power-on, so one interval is no pace.
    private const int MinRepeats = 2;

    private StatedDatum? _last;
    private long _fixesSince;
    private long _longestGapFixes;
    private long _repeats;
    private MeasurementEpoch? _beforeJump;

    public bool IsUnconfirmed => _beforeJump is not null || HasStopped;

    private bool HasStopped => _repeats >= MinRepeats && _fixesSince > (MaxMissed + 1) * _longestGapFixes;

    /// <summary>Takes the receiver's next fix.</summary>
    /// <param name="stated">The statement in force for it.</param>
    /// <param name="previous">The last fix whose datum was not in doubt.</param>
    public void See(StatedDatum stated, MeasurementEpoch? previous, MeasurementEpoch epoch)
    {
        if (ReferenceEquals(stated, _last))
        {
            _fixesSince++;
            if (previous is not null && !DatumJudge.FitsTrack(previous, epoch, epoch.Datum))
            {
                _beforeJump = EndsSpike(epoch) ? null : _beforeJump ?? previous;
            }

            return;
        }

        // A statement that comes only with a change of datum sets no pace.
        if (stated.Statement.LocalCode == _last?.Statement.LocalCode)
        {
            _repeats++;
            _longestGapFixes = Math.Max(_longestGapFixes, _fixesSince);
        }

        (_last, _fixesSince, _beforeJump) = (stated, 1, null);
    }

    /// <summary>Whether a jump leads straight back to the track that the last one left, as after a reflected signal.</summary>
    private bool EndsSpike(MeasurementEpoch epoch) =>
        _beforeJump?.SecondsFrom(epoch.Time) <= Attribution.MaxLagSeconds && DatumJudge.FitsTrack(_beforeJump, epoch, epoch.Datum);
}
