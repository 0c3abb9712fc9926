using System.CommandLine;
using System.Globalization;

namespace Zpdi.Cli.Arguments;

/// <summary>Reads a finite number with an optional unit, such as <c>300ns</c>.</summary>
internal sealed class Quantity(params (string Name, double Scale)[] units)
{
    public static readonly Quantity Seconds = new(("ns", 1e-9), ("us", 1e-6), ("µs", 1e-6), ("ms", 1e-3), ("s", 1));
    public static readonly Quantity Hertz = new(("GHz", 1e9), ("MHz", 1e6), ("kHz", 1e3), ("Hz", 1));
    public static readonly Quantity Kmh = new(("km/h", 1), ("m/s", 3.6), ("mph", 1.609344));
    public static readonly Quantity MetresPerSecond = new(("km/s", 1e3), ("m/s", 1));
    public static readonly Quantity Samples = new(("samples", 1));
    public static readonly Quantity Decibels = new(("dB", 1));

    /// <summary>A flag's value, or else the declared one. It must be above 0.</summary>
    public double Read(ParseResult parsed, Option<string> option, double? declared, bool mayBeZero = false)
    {
        var value = parsed.GetValue(option) is { } text
            ? Parse(option.Name, text)
            : declared ?? throw new InvalidDataException($"{option.Name} is needed, as no [Mobility] gives it.");
        return value > 0 || (value == 0 && mayBeZero)
            ? value
            : throw new InvalidDataException($"{option.Name} is {value}; it must be {(mayBeZero ? "0 or more" : "above 0")}.");
    }

    public double Parse(string flag, string text)
    {
        var trimmed = text.Trim();
        var (name, scale) = units.FirstOrDefault(unit => trimmed.EndsWith(unit.Name, StringComparison.OrdinalIgnoreCase), ("", 1));

        // Scaling in decimal makes 300ns and 300e-9 the very same double.
        if (decimal.TryParse(trimmed[..^name.Length], NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && Math.Abs(number) < 1e18m)
        {
            return double.Parse((number * (decimal)scale).ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        }

        throw new InvalidDataException($"{flag}: '{text}' is not a number below 1e18 with an optional unit ({string.Join(", ", units.Select(unit => unit.Name))}).");
    }
}
