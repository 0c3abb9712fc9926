using System.Buffers.Binary;
using System.Text;
using System.Text.RegularExpressions;

namespace Zpdi.Recordings;

/// <summary>Reads the header of a NumPy file of complex samples.</summary>
internal static partial class NpyHeader
{
    public static Dataset Read(Stream stream)
    {
        string header = ReadText(stream);
        string type = Descr().Match(header).Groups[1].Value;
        SampleFormat format = type switch
        {
            ['<' or '>', .. "c8" or "c16"] => new('f', type.Length == 3 ? 32 : 64, type[0] == '>'),
            [_, 'f' or 'i' or 'u', ..] => throw new InvalidDataException($"The samples are real-valued (dtype {type}); save them as complex64 or complex128."),
            _ => throw new InvalidDataException($"The .npy dtype '{type}' is not complex64 or complex128."),
        };
        Match shape = Shape().Match(header);
        long[] sizes = [.. shape.Groups[1].Captures.Select(size => long.Parse(size.ValueSpan, provider: null))];
        double samples = sizes.Aggregate(1.0, (product, size) => product * size);
        if (!shape.Success || samples > 1e15)
        {
            throw new InvalidDataException("The .npy header has no usable shape.");
        }

        return sizes.Count(size => size > 1) > 1 && FortranOrder().IsMatch(header)
            ? throw new InvalidDataException("The .npy array is in Fortran order; save it flattened, in the order of time.")
            : new(format) { Bytes = (long)samples * format.SampleBytes };
    }

    private static string ReadText(Stream stream)
    {
        try
        {
            Span<byte> lead = stackalloc byte[12];
            lead.Clear();
            stream.ReadExactly(lead[..8]);
            if (lead[0] != 0x93 || !lead[1..6].SequenceEqual("NUMPY"u8) || lead[6] is < 1 or > 3)
            {
                throw new InvalidDataException("This is not a .npy file of version 1, 2 or 3.");
            }

            stream.ReadExactly(lead.Slice(8, lead[6] == 1 ? 2 : 4));
            uint length = BinaryPrimitives.ReadUInt32LittleEndian(lead[8..]);
            byte[] text = length <= ushort.MaxValue ? new byte[length] : throw new InvalidDataException($"The .npy header has {length} bytes; the limit is {ushort.MaxValue}.");
            stream.ReadExactly(text);
            return Encoding.UTF8.GetString(text);
        }
        catch (EndOfStreamException error)
        {
            throw new InvalidDataException("The .npy file is truncated inside its header.", error);
        }
    }

    [GeneratedRegex(@"'descr'\s*:\s*'([^']*)'")]
    private static partial Regex Descr();

    [GeneratedRegex(@"'shape'\s*:\s*\(\s*(?:((?>[0-9]{1,18}))(?:\s*,\s*|(?=\s*\))))*\s*\)")]
    private static partial Regex Shape();

    [GeneratedRegex(@"'fortran_order'\s*:\s*True")]
    private static partial Regex FortranOrder();
}
