using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace GrpcFrames.Formats.Reports;

/// <summary>
/// Markup, made only from an interpolated string. Its literal parts are markup, and whatever fills a hole is escaped
/// unless it is itself <see cref="Html"/>, so a station's name cannot be anything but text.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Html(int literalLength, int formattedCount)
{
    private readonly StringBuilder _markup = new(literalLength + (8 * formattedCount));

    public static Html Empty => new(0, 0);

    public static Html Of(Html markup) => markup;

    public void AppendLiteral(string markup) => _markup.Append(markup);

    public void AppendFormatted(Html? markup) => _markup.Append(markup?._markup);

    public void AppendFormatted(IEnumerable<Html> parts)
    {
        foreach (var part in parts)
        {
            _markup.Append(part._markup).Append('\n');
        }
    }

    public void AppendFormatted(string? text) => _markup.Append(WebUtility.HtmlEncode(text));

    public void AppendFormatted(double number, string? format = null) => _markup.Append(number.ToString(format));

    public override string ToString() => _markup.ToString();
}
