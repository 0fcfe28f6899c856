namespace GrpcFrames.Formats.Nmea.Tracks;

/// <summary>
/// Whether one receiver's last statement of its datum can still be relied on. Many receivers send a DTM only while they are
/// off WGS 84, so a switch back shows as a silence, or as a jump.
/// </summary>
internal sealed class StatementAge
{
    // A line loses one statement now and then, and seldom this many in a row.
    private const int MaxMissed = 5;

    private StatedDatum? _last;
    private long _fixesSince;
    private long? _longestGapFixes;
    private bool _hasJumped;

    public bool IsUnconfirmed => _hasJumped || _fixesSince > (MaxMissed + 1) * _longestGapFixes;

    /// <summary>Takes the receiver's next fix.</summary>
    /// <param name="stated">The statement in force for it.</param>
    /// <param name="hasJumped">Whether it lies further from the fix before it than the ship can go.</param>
    public void See(StatedDatum stated, bool hasJumped)
    {
        if (ReferenceEquals(stated, _last))
        {
            _fixesSince++;
            _hasJumped |= hasJumped;
            return;
        }

        // A statement that comes only with a change of datum sets no pace.
        var isRepeat = stated.Statement.LocalCode == _last?.Statement.LocalCode;
        _longestGapFixes = isRepeat ? Math.Max(_longestGapFixes ?? 0, _fixesSince) : _longestGapFixes;
        (_last, _fixesSince, _hasJumped) = (stated, 1, false);
    }
}
