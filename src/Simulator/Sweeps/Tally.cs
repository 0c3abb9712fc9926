using System.Globalization;
using System.Numerics;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Zpdi.Simulator.Sweeps;

/// <summary>One receiver's counts at one SNR. All are integers, so they add up the same in any order.</summary>
public readonly record struct Tally
{
    private const int MseFractionBits = 200;
    private const double Z95 = 1.959963984540054;

    /// <summary>The frames simulated.</summary>
    [JsonInclude, JsonRequired]
    public long Frames { get; internal init; }

    /// <summary>The payload bits sent.</summary>
    [JsonInclude, JsonRequired]
    public long Bits { get; internal init; }

    /// <summary>The bits decided wrongly.</summary>
    [JsonInclude, JsonRequired]
    public long BitErrors { get; internal init; }

    /// <summary>The bit error rate.</summary>
    [JsonIgnore]
    public double Ber => (double)BitErrors / Bits;

    /// <summary>The mean squared error of the channel estimate.</summary>
    [JsonIgnore]
    public double Mse => Math.ScaleB((double)ScaledMseSum, -MseFractionBits) / Frames;

    [JsonInclude, JsonRequired]
    internal Int128 SquaredBitErrors { get; init; }

    [JsonInclude, JsonRequired, JsonConverter(typeof(BigIntegerConverter))]
    internal BigInteger ScaledMseSum { get; init; }

    /// <summary>Whether some frames could have given these counts. The last bound is Cauchy and Schwarz's.</summary>
    [JsonIgnore]
    internal bool IsPossible => Frames >= 0 && BitErrors >= 0 && BitErrors <= Bits && ScaledMseSum >= 0 && (Frames > 0 || Bits == 0)
        && SquaredBitErrors >= BitErrors && SquaredBitErrors <= Math.BigMul(BitErrors, BitErrors)
        && (BigInteger)SquaredBitErrors * Frames >= Math.BigMul(BitErrors, BitErrors);

    /// <summary>
    /// A 95% interval for the BER, with the frame as the unit: Wilson's, for the number of independent bits that
    /// would vary as the frames do. With no errors it is the bound on the frame error rate, which no BER exceeds.
    /// </summary>
    public (double Low, double High) BerInterval()
    {
        if (BitErrors == 0)
        {
            return (0, 1 - Math.Pow(0.05, 1.0 / Frames));
        }

        var p = Ber;
        var spread = Math.Max(0, (double)SquaredBitErrors - ((double)BitErrors * BitErrors / Frames));
        var variance = spread * Frames / (Frames - 1) / Bits / Bits;
        var n = Frames == 1 || BitErrors == Bits ? Frames : Math.Min(Bits, p * (1 - p) / variance);
        var pull = Z95 * Z95 / n;
        var half = Math.Sqrt(pull * ((p * (1 - p)) + (pull / 4)));
        return (Math.Max(0, (p + (pull / 2) - half) / (1 + pull)), Math.Min(1, (p + (pull / 2) + half) / (1 + pull)));
    }

    internal static Tally Of(ReadOnlySpan<FrameScore> scores, int receiver, int receivers)
    {
        long bits = 0, errors = 0;
        Int128 squares = 0;
        double mse = 0;
        for (var i = receiver; i < scores.Length; i += receivers)
        {
            bits += scores[i].Bits;
            errors += scores[i].BitErrors;
            squares += Math.BigMul(scores[i].BitErrors, scores[i].BitErrors);
            mse += scores[i].Mse;
        }

        var scaled = Math.ScaleB(mse, MseFractionBits);
        return double.IsFinite(scaled)
            ? new Tally { Frames = scores.Length / receivers, Bits = bits, BitErrors = errors, SquaredBitErrors = squares, ScaledMseSum = new BigInteger(scaled) }
            : throw new InvalidDataException($"Receiver {receiver} gave a channel MSE of {mse}.");
    }

    internal Tally Plus(Tally other) => new()
    {
        Frames = Frames + other.Frames,
        Bits = Bits + other.Bits,
        BitErrors = BitErrors + other.BitErrors,
        SquaredBitErrors = SquaredBitErrors + other.SquaredBitErrors,
        ScaledMseSum = ScaledMseSum + other.ScaledMseSum,
    };

    private sealed class BigIntegerConverter : JsonConverter<BigInteger>
    {
        public override BigInteger Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            BigInteger.TryParse(reader.GetString(), CultureInfo.InvariantCulture, out var value) ? value : throw new JsonException();

        public override void Write(Utf8JsonWriter writer, BigInteger value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.ToString(CultureInfo.InvariantCulture));
    }
}
