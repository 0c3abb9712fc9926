using System.Numerics;

namespace Zpdi.Analyzers;

/// <summary>Turns the attributes of a type into a layout.</summary>
internal static class LayoutReader
{
    /// <summary>What keeps these attributes from describing a layout at all.</summary>
    public static Finding? Fault(ILookup<Part?, AttributeData> parts) =>
        (parts[Part.Pattern].Any() ? null : new Finding(Rule.Malformed, new(Part.Pattern), $"The type has layout attributes, but no [PilotPattern]. Add [PilotPattern(taps: ...)]."))
        ?? ExactlyOne(parts, Part.Waveform, "waveform", "[Otfs], [Ofdm], [Afdm] and [SingleCarrier]")
        ?? ExactlyOne(parts, Part.Basis, "basis", "[GceBasis], [CeBasis], [DpssBasis] and [LegendreBasis]")
        ?? parts[Part.Pilot].Select((pilot, index) => pilot.NamedArray("Values") is { Length: var count } && count % 2 == 1
            ? new Finding(Rule.Malformed, new(Part.Pilot, "Values", index), $"Values holds {count} numbers, but must hold I/Q pairs. Give a real and an imaginary part for each pilot.")
            : null).FirstOrDefault(fault => fault is not null);

    public static PilotLayout Read(ILookup<Part?, AttributeData> parts)
    {
        AttributeData pattern = parts[Part.Pattern].First();
        return new(
            pattern.Whole(0),
            ReadWaveform(parts[Part.Waveform].First()),
            ReadBasis(parts[Part.Basis].First()),
            [.. parts[Part.Pilot].Select(ReadPilot)],
            [.. parts[Part.Nulls].Select(nulls => new Nulls(nulls.Whole(0), nulls.Whole(1)))],
            (Prefix?)pattern.Named<int>("Prefix"),
            pattern.Named<bool>("AllowLeakage") ?? false,
            parts[Part.Mobility].Select(mobility => new Mobility(mobility.Real(0), mobility.Real(1), mobility.Real(2), mobility.Named<double>("MaxDelaySeconds") ?? 0)).FirstOrDefault(),
            parts[Part.Wiener].Select(wiener => new Wiener(wiener.Real(0), wiener.NamedArray("TapPowers") ?? [])).FirstOrDefault());
    }

    private static Finding? ExactlyOne(ILookup<Part?, AttributeData> parts, Part part, string what, string choices) => parts[part].Count() switch
    {
        1 => null,
        0 => new(Rule.Malformed, new(Part.Pattern), $"The layout has no {what}; it needs exactly one. Add one of {choices}."),
        var count => new(Rule.Malformed, new(part, Index: 1), $"The layout has {count} {what} attributes; it needs exactly one. Keep one of {choices}."),
    };

    private static Waveform ReadWaveform(AttributeData attribute) => attribute.AttributeClass?.Name switch
    {
        nameof(OtfsAttribute) => new Otfs(attribute.Whole(0), attribute.Whole(1)),
        nameof(OfdmAttribute) => new Ofdm(attribute.Whole(0)),
        nameof(AfdmAttribute) => new Afdm(attribute.Whole(0), attribute.Real(1), attribute.Real(2)),
        _ => new SingleCarrier(attribute.Whole(0)),
    };

    private static Basis ReadBasis(AttributeData attribute) => attribute.AttributeClass?.Name switch
    {
        nameof(GceBasisAttribute) => new GceBasis(attribute.Whole(0), attribute.Whole(1)),
        nameof(CeBasisAttribute) => new CeBasis(attribute.Whole(0)),
        nameof(DpssBasisAttribute) => new DpssBasis(attribute.Whole(0), attribute.Real(1)),
        _ => new LegendreBasis(attribute.Whole(0)),
    };

    private static Pilot ReadPilot(AttributeData pilot)
    {
        Complex[]? values = pilot.NamedArray("Values") is { } parts ? [.. Enumerable.Range(0, parts.Length / 2).Select(i => new Complex(parts[2 * i], parts[(2 * i) + 1]))] : null;
        return new(
            pilot.Whole(0), pilot.Whole(1), pilot.Named<double>("Energy"), pilot.Named<double>("Phase") ?? 0,
            pilot.Named<int>("Guard") ?? 0, pilot.Named<int>("DopplerGuard"),
            pilot.Named<int>("Count") ?? values?.Length ?? 1, pilot.Named<int>("Stride") ?? 1, values, pilot.Named<int>("ZadoffChuRoot"));
    }
}
