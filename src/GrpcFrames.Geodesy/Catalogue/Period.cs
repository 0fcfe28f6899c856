using GrpcFrames.Geodesy.Steps;

namespace GrpcFrames.Geodesy.Catalogue;

/// <summary>The decimal years from one up to, but not including, another. An infinite end is no bound.</summary>
public readonly record struct Period(double FromYear, double UntilYear)
{
    public static Period Always => new(double.NegativeInfinity, double.PositiveInfinity);

    public bool IsBounded => FromYear > double.NegativeInfinity || UntilYear < double.PositiveInfinity;

    public bool IsEmpty => FromYear >= UntilYear;

    public bool Holds(double year) => year >= FromYear && year < UntilYear;

    public override string ToString() => (double.IsFinite(FromYear), double.IsFinite(UntilYear)) switch
    {
        (true, true) => $"from {FromYear:0.0#} to {UntilYear:0.0#}",
        (true, false) => $"from {FromYear:0.0#}",
        (false, true) => $"before {UntilYear:0.0#}",
        _ => "always",
    };

    internal bool Covers(Interval years) => years.Least >= FromYear && years.Most < UntilYear;

    internal bool Touches(Interval years) => years.Most >= FromYear && years.Least < UntilYear;

    internal bool IsWithin(Period other) => FromYear >= other.FromYear && UntilYear <= other.UntilYear;

    internal Period Intersect(Period other) => new(Math.Max(FromYear, other.FromYear), Math.Min(UntilYear, other.UntilYear));
}
