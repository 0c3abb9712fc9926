using Zpdi.Receiver;
using Zpdi.Simulator.Channels;

namespace Zpdi.Simulator.Sweeps;

/// <summary>The versions of the parts of a link that decide its counts.</summary>
internal static class Versions
{
    public const string RandomStream = "the random stream";

    /// <summary>Raised whenever the same LLRs would be decoded otherwise.</summary>
    private const int DecoderVersion = 1;

    /// <summary>Those of this release. A name that is none of its receivers has none.</summary>
    public static Dictionary<string, int> Today(IEnumerable<string> receivers, bool isCoded = false)
    {
        Dictionary<string, int> versions = new() { [RandomStream] = FrameRandom.Version };
        if (isCoded)
        {
            versions["the decoder"] = DecoderVersion;
        }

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
