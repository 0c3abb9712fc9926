using Zpdi;

// The layout of coded.ci8, which holds the numbers from 1 to 40 in version 2 of the frame format.
[PilotPattern(taps: 2)]
[Otfs(delayBins: 24, dopplerBins: 8)]
[Pilot(11, 3, Guard = 1)]
[CeBasis(order: 1)]
public sealed partial class Coded { }
