using Zpdi.Receiver;
using Zpdi.Simulator.Channels;

namespace Zpdi.Simulator.Sweeps;

/// <summary>The versions of the parts of a link that decide its counts.</summary>
internal static class Versions
{
    public const string RandomStream = "the random stream";

    /// <summary>Those of this release. A name that is none of its receivers has none.</summary>
    public static Dictionary<string, int> Today(IEnumerable<string> receivers)
    {
        Dictionary<string, int> versions = new() { [RandomStream] = FrameRandom.Version };
        foreach (string name in receivers)
        {
            if (ReceiverCatalogue.Find(name) is { } recipe)
            {
                versions[name] = recipe.Version;
            }
        }

        return versions;
    }
}
