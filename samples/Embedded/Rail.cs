using Zpdi;

namespace Embedded
{
    [PilotPattern(taps: 4)]
    [Otfs(delayBins: 128, dopplerBins: 16)]
    [Pilot(63, 7, Energy = 112, Guard = 3)]
    [GceBasis(order: 9, oversampling: 2)]
    internal static partial class Rail { }
}
