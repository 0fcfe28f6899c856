namespace GrpcFrames.Geodesy.Units;

/// <summary>A plane angle. The default value is zero.</summary>
public readonly record struct Angle
{
    private Angle(double degrees) => Degrees = degrees;

    // Held in degrees, in which quarter turns are exact.
    public double Degrees { get; }

    public double Radians => Degrees * (Math.PI / 180);

    public double Arcseconds => Degrees * 3600;

    public double Milliarcseconds => Degrees * 3_600_000;

    public static Angle FromDegrees(double value) => new(value);

    public static Angle FromRadians(double value) => new(value * (180 / Math.PI));

    public static Angle FromArcseconds(double value) => new(value / 3600);

    public static Angle FromMilliarcseconds(double value) => new(value / 3_600_000);
}
