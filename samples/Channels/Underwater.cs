using Zpdi;

namespace Channels;

[PilotPattern(taps: 24)]
[Otfs(delayBins: 256, dopplerBins: 16)]
[Pilot(116, 7, Guard = 23)]
[DpssBasis(order: 8, timeHalfBandwidth: 2.3)]
[Mobility(speedKmh: 1, carrierHz: 12e3, sampleRateHz: 4e3, WaveSpeed = 1500)]
[Multipath(DelaysSeconds = new[] { 0, 0.9e-3, 2.1e-3, 4.3e-3 }, PowersDb = new[] { 0.0, -3, -7, -12 })]
[Accuracy(maxErrorDb: -25, snrDb: 20)]
public sealed partial class Underwater { }
