using System.CommandLine;

namespace Zpdi.Cli.Output;

/// <summary>The <c>--out</c> and <c>--overwrite</c> flags.</summary>
internal sealed class OutputFolder
{
    private readonly Option<string> folder = new("--out") { Description = "The folder to write to.", HelpName = "DIR", Required = true };
    private readonly Option<bool> overwrite = new("--overwrite") { Description = "Replace earlier results in that folder." };

    public OutputFolder(Command command)
    {
        command.Options.Add(folder);
        command.Options.Add(overwrite);
    }

    /// <summary>Creates the folder and returns its path, unless one of the named files would be lost.</summary>
    public string Claim(ParseResult parsed, params IEnumerable<string> names)
    {
        var path = parsed.GetRequiredValue(folder);
        if (string.IsNullOrWhiteSpace(path))
        {
            throw new InvalidDataException("--out: the folder's name is empty.");
        }

        if (!parsed.GetValue(overwrite) && names.Select(name => Path.Combine(path, name)).FirstOrDefault(Path.Exists) is { } taken)
        {
            throw new IOException($"'{taken}' exists. Choose another --out, or pass --overwrite.");
        }

        return Directory.CreateDirectory(path).FullName;
    }
}
