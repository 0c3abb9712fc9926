using System.Globalization;

namespace Zpdi.Design.Export;

/// <summary>Writes a layout the way that a user declares it.</summary>
public static class DeclarationText
{
    /// <summary>The attributes that declare a layout, one on each line.</summary>
    public static IEnumerable<string> Attributes(PilotLayout layout)
    {
        yield return Attribute("PilotPattern", Invariant($"taps: {layout.Taps}"), layout.Prefix is { } prefix ? $"Prefix = Prefix.{prefix}" : null, layout.AllowLeakage ? "AllowLeakage = true" : null);
        yield return Attribute(layout.Waveform, Arguments(layout.Waveform));
        foreach (Pilot pilot in layout.Pilots)
        {
            yield return Attribute(
                "Pilot", Number(pilot.Index), layout.Waveform is Otfs ? Number(pilot.Doppler) : null, Named("Energy", pilot.Energy), Named("Phase", pilot.Phase, 0),
                Named("Guard", pilot.Guard, 0), Named("DopplerGuard", pilot.DopplerGuard), Named("Count", pilot.Count, 1), Named("Stride", pilot.Stride, 1),
                Named("Values", pilot.Values?.Interleave()), Named("ZadoffChuRoot", pilot.ZadoffChuRoot));
        }

        foreach (Nulls nulls in layout.Nulls)
        {
            yield return Attribute("Nulls", Invariant($"first: {nulls.First}, count: {nulls.Count}"));
        }

        yield return Attribute(layout.Basis, Arguments(layout.Basis));
        if (layout.Mobility is { } mobility)
        {
            yield return Attribute("Mobility",
                $"speedKmh: {Number(mobility.SpeedKmh)}, carrierHz: {Number(mobility.CarrierHz)}, sampleRateHz: {Number(mobility.SampleRateHz)}", Named("MaxDelaySeconds", mobility.MaxDelaySeconds, 0));
        }

        if (layout.Wiener is { } wiener)
        {
            yield return Attribute("Wiener", $"snrDb: {Number(wiener.SnrDb)}", Named("TapPowers", wiener.TapPowers));
        }
    }

    /// <summary>The constructor arguments of a waveform's attribute, and of its record.</summary>
    internal static (string Name, string Value)[] Arguments(Waveform waveform) => waveform switch
    {
        Otfs otfs => [("delayBins", Number(otfs.DelayBins)), ("dopplerBins", Number(otfs.DopplerBins))],
        Afdm afdm => [("chirps", Number(afdm.Chirps)), ("c1", Number(afdm.C1)), ("c2", Number(afdm.C2))],
        _ => [($"{Site.FirstAxis(waveform).Argument}", Number(waveform.FirstAxis))],
    };

    internal static (string Name, string Value)[] Arguments(Basis basis) => basis switch
    {
        GceBasis gce => [("order", Number(basis.Order)), ("oversampling", Number(gce.Oversampling))],
        DpssBasis dpss => [("order", Number(basis.Order)), ("timeHalfBandwidth", Number(dpss.TimeHalfBandwidth))],
        _ => [("order", Number(basis.Order))],
    };

    /// <summary>A short literal where one gives the value exactly.</summary>
    internal static string Number(double value) =>
        (value + 0.0).ToString("G15", CultureInfo.InvariantCulture) is var text && double.Parse(text, CultureInfo.InvariantCulture) == value ? text : CodeWriter.Number(value);

    private static string Attribute(string name, params string?[] arguments) => $"[{name}({string.Join(", ", arguments.OfType<string>())})]";

    private static string Attribute(object part, (string Name, string Value)[] arguments) => Attribute(part.GetType().Name, [.. arguments.Select(argument => $"{argument.Name}: {argument.Value}")]);

    private static string? Named(string name, double? value, double? usual = null) => value is { } number && value != usual ? $"{name} = {Number(number)}" : null;

    private static string? Named(string name, IReadOnlyList<double>? values) =>
        values is { Count: > 0 } ? $"{name} = new double[] {{ {string.Join(", ", values.Select(Number))} }}" : null;
}
