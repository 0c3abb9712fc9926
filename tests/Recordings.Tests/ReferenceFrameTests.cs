using System.Text.Json.Nodes;

namespace Zpdi.Recordings.Tests;

public sealed class ReferenceFrameTests : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory().FullName;

    public void Dispose() => Directory.Delete(_folder, true);

    [Theory]
    [InlineData("a.sigmf-meta", "cf64_be", 0)]
    [InlineData("a.sigmf-meta", "ci32_be", 32)]
    [InlineData("a.sigmf-meta", "cu32_le", 32)]
    [InlineData("a.sigmf-meta", "cu16_be", 16)]
    [InlineData("a.cf32", null, 0)]
    [InlineData("a.ci16", null, 16)]
    [InlineData("a.ci8", null, 8)]
    [InlineData("a.cu8", null, 8)]
    public void The_reference_frames_come_back_to_half_a_step(string name, string? format, int bits)
    {
        float[] sent = [.. Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "cases"))
            .SelectMany(file => JsonNode.Parse(File.ReadAllText(file))["received"]?.AsArray() ?? []).Select(value => (float)value)];
        float peak = sent.Max(Math.Abs);
        sent = [.. sent.Select(value => 0.9f * value / peak)];
        using var writer = new RecordingWriter(Path.Combine(_folder, name), format);
        writer.Write(sent);
        writer.Complete();

        using var reader = RecordingReader.Open(Path.Combine(_folder, name));
        float[] read = new float[sent.Length + 2];
        Assert.Equal(sent.Length / 2, reader.Read(read));
        Assert.Empty(reader.Damage);
        Assert.InRange(sent.Zip(read, (a, b) => Math.Abs(a - b)).Max(), 0, bits == 0 ? 0 : MathF.ScaleB(1, -bits));
    }
}
