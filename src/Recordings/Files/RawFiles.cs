namespace Zpdi.Recordings;

/// <summary>The extensions that radio tools give to files without metadata.</summary>
internal static class RawFiles
{
    public static string FormatOf(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".cf32" or ".fc32" or ".cfile" => "cf32",
        ".ci16" or ".cs16" or ".sc16" => "ci16",
        ".ci8" or ".cs8" or ".sc8" => "ci8",
        ".cu8" => "cu8",
        ".npy" => "npy",
        _ => throw new InvalidDataException($"The name '{path}' does not tell the sample format; give one, such as cf32, ci16, ci8 or cu8."),
    };
}
