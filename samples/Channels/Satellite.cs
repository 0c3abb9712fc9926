using Zpdi;

namespace Channels;

[PilotPattern(taps: 4)]
[Otfs(delayBins: 256, dopplerBins: 16)]
[Pilot(126, 7, Energy = 224, Guard = 3)]
[DpssBasis(order: 7, timeHalfBandwidth: 1.84)]
[Mobility(speedKmh: 120, carrierHz: 2e9, sampleRateHz: 3.84e6, DopplerShiftHz = 1500)]
[Multipath("NTN-TDL-C", DelaySpreadSeconds = 30e-9)]
[Accuracy(maxErrorDb: -27, snrDb: 20)]
public sealed partial class Satellite { }
