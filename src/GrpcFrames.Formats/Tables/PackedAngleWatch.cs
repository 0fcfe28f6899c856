namespace GrpcFrames.Formats.Tables;

/// <summary>
/// Watches bare latitudes and longitudes for the sign of DD.MMSS: neither pair of digits after the point ever reaches 60.
/// In decimal degrees each pair does so four times in ten.
/// </summary>
internal sealed class PackedAngleWatch
{
    // Decimal degrees stay under 60 in this many independent pairs once in 1,300 tables: 0.6 to the 14th.
    private const int MinClues = 14;

    // From 55" or more of one minute to under 5" of the next, the digits skip 40. Chance does that less than once in 0.6 cubed.
    private const int SeamSeconds = 5, CluesInSeam = 3;

    private readonly Column[] _columns = [new(), new()];
    private bool _hasEnoughClues;

    /// <summary>Most tables are, by their first or second row.</summary>
    public bool IsRuledOut { get; private set; }

    public bool SeemsPacked => _hasEnoughClues && !IsRuledOut;

    /// <summary>To see a row twice does no harm.</summary>
    public void See(double? latitude, double? longitude)
    {
        See(latitude, _columns[0]);
        See(longitude, _columns[1]);
        _hasEnoughClues = _columns[0].Clues + _columns[1].Clues >= MinClues;
    }

    private void See(double? angle, Column column)
    {
        if (angle is not { } degrees || !(Math.Abs(degrees) <= 360))
        {
            return;
        }

        var ddmmss = (decimal)Math.Abs(degrees) * 10_000;
        var (ddmm, seconds) = Math.DivRem((int)ddmmss, 100);
        IsRuledOut |= ddmm % 100 >= 60 || seconds >= 60;

        // A round number, such as 35.125, has small digits in either form.
        if (!_hasEnoughClues && ddmmss % 10 != 0)
        {
            column.Add(ddmm, seconds);
        }
    }

    /// <summary>Neighbours share their digits, so a clue is a new minute together with new seconds.</summary>
    private sealed class Column
    {
        private readonly HashSet<int> _minutes = [], _seconds = [], _lateIn = [], _earlyIn = [];
        private int _seams;

        public int Clues => Math.Min(_minutes.Count + (CluesInSeam * _seams), _seconds.Count);

        public void Add(int ddmm, int seconds)
        {
            _minutes.Add(ddmm);
            _seconds.Add(seconds);
            var endsSeam = seconds < SeamSeconds && _earlyIn.Add(ddmm) && _lateIn.Contains(ddmm - 1);
            var beginsSeam = seconds >= 60 - SeamSeconds && _lateIn.Add(ddmm) && _earlyIn.Contains(ddmm + 1);
            _seams += endsSeam || beginsSeam ? 1 : 0;
        }
    }
}
