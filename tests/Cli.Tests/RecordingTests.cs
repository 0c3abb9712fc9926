using System.Numerics;
using System.Runtime.InteropServices;

namespace Zpdi.Cli.Tests;

public sealed class RecordingTests : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory().FullName;
    private readonly byte[] _payload = new byte[9000];

    public RecordingTests()
    {
        new Random(1).NextBytes(_payload);
        File.WriteAllBytes(At("data"), _payload);
        File.WriteAllText(At("Link.cs"), ReferenceCase.Named("Paper500").Source);
    }

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Fact]
    public void A_reference_frame_gives_the_reference_coefficients()
    {
        var reference = ReferenceCase.Named("Paper500");
        Save("frame.cf32", [0, 0, 0, .. reference.Received.ToComplex()]);

        Assert.Equal(0, Tool.Run("estimate", At("Link.cs"), At("frame.cf32"), "--offset", "0", "--out", At("out")).ExitCode);

        EstimatorChecks.Close(reference.Coefficients.ToComplex(), Load("out/coefficients.npy", skip: 128), reference.SingleTolerance);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_file_comes_back_through_an_unknown_start_gain_and_carrier_offset(int samplesPerSymbol)
    {
        string[] shape = ["--samples-per-symbol", $"{samplesPerSymbol}"];
        Assert.Equal(0, Tool.Run(["transmit", At("Link.cs"), At("sent.cf32"), "--payload", At("data"), .. shape]).ExitCode);
        Complex[] sent = [.. new Complex[777], .. Load("sent.cf32"), .. new Complex[500]];
        Complex[] noise = new Random(2).RandomValues(sent.Length);
        Save("air.cf32", sent.Select((sample, n) => (sample * Complex.FromPolarCoordinates(0.3, 1 + (2 * Math.PI * 0.3 * n / 128 / samplesPerSymbol))) + (0.002 * noise[n])));

        Assert.Equal(0, Tool.Run(["receive", At("Link.cs"), At("air.cf32"), "--out", At("out"), .. shape]).ExitCode);

        Assert.Equal(_payload, File.ReadAllBytes(At("out/payload.bin")));
    }

    [Fact]
    public void Noise_without_frames_is_named()
    {
        Save("noise.cf32", new Random(3).RandomValues(30000));

        Tool.Run("receive", At("Link.cs"), At("noise.cf32"), "--out", At("out")).AssertRefused("No frames");
    }

    private string At(string name) => Path.Combine(_folder, name);

    private void Save(string name, IEnumerable<Complex> samples) => File.WriteAllBytes(At(name), MemoryMarshal.AsBytes(samples.ToSingle().AsSpan()));

    private Complex[] Load(string name, int skip = 0) => MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(At(name)).AsSpan(skip)).ToArray().ToComplex();
}
