using System.Text.Json;

namespace Zpdi.Simulator.Sweeps;

/// <summary>The versioned JSON form of a sweep, for results and checkpoints alike.</summary>
public static class SweepFile
{
    private const int Version = 1;

    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        WriteIndented = true,
        NewLine = "\n",
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>Replaces the file in one step: a crash or a full disk leaves the earlier one whole.</summary>
    public static void Save(SweepResult result, string path)
    {
        var draft = path + ".part";
        using (var stream = File.Create(draft))
        {
            JsonSerializer.Serialize(stream, new Stored(Version, result.Plan, result.Points), Json);
            stream.Flush(flushToDisk: true);
        }

        File.Move(draft, path, overwrite: true);
    }

    /// <summary>Reads a result or a checkpoint.</summary>
    /// <exception cref="InvalidDataException">The file is damaged, or of a later version.</exception>
    public static SweepResult Load(string path)
    {
        try
        {
            var text = File.ReadAllText(path);
            if (JsonSerializer.Deserialize<Header>(text, Json) is { FormatVersion: not Version } header)
            {
                throw new InvalidDataException($"'{path}' has format version {header.FormatVersion}; this release reads version {Version}.");
            }

            var (_, plan, points) = JsonSerializer.Deserialize<Stored>(text, Json) ?? throw new JsonException("It is empty.");
            return plan.Fault is null && points.Count == plan.SnrsDb.Count && points.All(point => point?.Count == plan.Receivers.Count)
                ? new SweepResult(plan, points)
                : throw new JsonException(plan.Fault ?? "Its counts do not fit its settings.");
        }
        catch (JsonException e)
        {
            throw new InvalidDataException($"'{path}' is not a sweep file: {e.Message}", e);
        }
    }

    private sealed record Header(int FormatVersion);

    private sealed record Stored(int FormatVersion, SweepPlan Plan, IReadOnlyList<IReadOnlyList<Tally>> Points);
}
