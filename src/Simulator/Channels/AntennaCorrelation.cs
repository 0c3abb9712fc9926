namespace Zpdi.Simulator.Channels;

/// <summary>
/// The Kronecker model of TS 38.101-4, B.2.3. Each value, from 0 to 1, is the correlation of the two outermost antennas of an array.
/// Two that lie a share s of that apart have it to the power s².
/// </summary>
/// <param name="Transmit">Among the ports.</param>
/// <param name="Receive">Among the receive antennas.</param>
public readonly record struct AntennaCorrelation(double Transmit, double Receive);
