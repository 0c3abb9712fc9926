using Zpdi;

[PilotPattern(taps: 4)]
[Afdm(chirps: 256, c1: 3.0 / 512, c2: 0.001)]
[Pilot(40, Guard = 25)]
[CeBasis(order: 3)]
[Mobility(speedKmh: 500, carrierHz: 4e9, sampleRateHz: 1.92e6)]
public sealed partial class Chirp { }
