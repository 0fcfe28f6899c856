namespace GrpcFrames.Geodesy.Catalogue;

/// <summary>Names are the same if they differ only in case and spaces.</summary>
public static class NameKey
{
    public static string Of(string name)
    {
        var key = name.ToUpperInvariant().ToCharArray();
        var length = 0;
        foreach (var c in key)
        {
            if (!char.IsWhiteSpace(c))
            {
                key[length++] = c;
            }
        }

        return new(key, 0, length);
    }
}
