namespace Zpdi.Recordings.Tests;

public sealed class PacketTests
{
    // From a separate bit-by-bit Python model of the format, with zlib's CRC. Every release must read it.
    private const string Version1 = "3A5DA2A191E7275893F9F7A2145BC73E73FC05B3";

    [Fact]
    public void A_version_1_frame_is_written_and_read_as_documented()
    {
        byte[] frame = new byte[20];
        new Packet(1, 10).Write("abc"u8, frame);
        Assert.Equal(Version1, Convert.ToHexString(frame));
        Assert.True(Packet.TryRead(frame, out Packet packet, out ReadOnlySpan<byte> data));
        Assert.Equal(new Packet(1, 10), packet);
        Assert.Equal("abc"u8, data);
        Assert.Equal(2, packet.FrameCount(20));
    }

    [Fact]
    public void Any_flipped_bit_loses_the_frame()
    {
        for (int bit = 0; bit < 160; bit++)
        {
            byte[] frame = Convert.FromHexString(Version1);
            frame[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.False(Packet.TryRead(frame, out _, out _));
        }
    }
}
