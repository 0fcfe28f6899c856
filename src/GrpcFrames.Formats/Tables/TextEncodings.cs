using System.Text;

namespace GrpcFrames.Formats.Tables;

/// <summary>Recognises the encodings other than UTF-8 in which people save tables. Digits read the same in all of them.</summary>
internal static class TextEncodings
{
    private const int ShiftJis = 932, Cyrillic = 1251, Western = 1252;

    /// <summary>UTF-16 or UTF-32, by the byte-order mark or by where the zero bytes fall. Null for any other file.</summary>
    public static Encoding? WideOf(ReadOnlySpan<byte> start) => start switch
    {
        [0xff, 0xfe, 0, 0, ..] => Encoding.UTF32,
        [0xff, 0xfe, ..] or [> 0, 0, > 0, 0, ..] => Encoding.Unicode,
        [0xfe, 0xff, ..] or [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    /// <summary>
    /// The code page of text that is not UTF-8. Western text has its high bytes singly among plain letters, Cyrillic
    /// has whole words of bytes from 0xC0 up, and most Japanese characters begin with a byte from 0x81 to 0x9F.
    /// </summary>
    public static Encoding CodePageOf(ReadOnlySpan<byte> text)
    {
        // UTF-8 with a stray byte is still UTF-8.
        var asUtf8 = Encoding.UTF8.GetString(text);
        if (asUtf8.Count(c => c > '\x7f') >= 4 * asUtf8.AsSpan().Count('\uFFFD'))
        {
            return Encoding.UTF8;
        }

        int japanese = 0, cyrillic = 0, western = 0;
        var isJapanesePossible = true;
        for (var i = 0; i < text.Length; i++)
        {
            if (text[i] < 0x80)
            {
                continue;
            }

            var next = i + 1 < text.Length ? text[i + 1] : 0x80;
            var isLead = text[i] is (>= 0x81 and <= 0x9f) or (>= 0xe0 and <= 0xfc);
            isJapanesePossible &= !isLead || next is >= 0x40 and <= 0xfc and not 0x7f;
            if (text[i] <= 0x9f && (next >= 0x80 || text[i] <= 0x83 || (i + 2 < text.Length && text[i + 2] >= 0x80) || (i > 0 && !char.IsAsciiLetterOrDigit((char)text[i - 1]))))
            {
                japanese += 2;
            }
            else if (text[i] >= 0xc0 && next >= 0xc0)
            {
                cyrillic += 2;
            }
            else
            {
                western++;
            }

            i += isLead && next >= 0x40 ? 1 : 0;
        }

        var page = isJapanesePossible && japanese > Math.Max(western, cyrillic) ? ShiftJis : cyrillic > 2 * western ? Cyrillic : Western;
        return CodePagesEncodingProvider.Instance.GetEncoding(page)!;
    }

    /// <summary>Full-width forms, odd spaces and typographic minus signs as their plain kin, without invisible marks or outer spaces.</summary>
    public static string Plain(string text) => Ascii.IsValid(text) ? text.Trim() : string.Concat(text.Where(c => c is not ('\uFEFF' or (>= '\u200B' and <= '\u200F'))).Select(c => c switch
    {
        >= '！' and <= '～' => (char)(c - '！' + '!'),
        '−' or '–' or '‐' or '‑' => '-',
        _ => char.IsWhiteSpace(c) ? ' ' : c,
    })).Trim();
}
