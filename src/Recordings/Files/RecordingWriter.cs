using System.Security.Cryptography;

namespace Zpdi.Recordings;

/// <summary>Streams interleaved I/Q into a SigMF pair or a raw file. It never clips and never overwrites.</summary>
public sealed class RecordingWriter : IDisposable
{
    private readonly FileStream _data;
    private readonly string? _metaPath;
    private readonly SampleFormat _format;
    private readonly double? _sampleRateHz;
    private readonly IncrementalHash _hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA512);
    private readonly byte[] _buffer = new byte[1 << 16];
    private double _energy;
    private double _peakPower;
    private long _samples;
    private bool _complete;

    /// <summary>Starts a recording, which stays only if <see cref="Complete"/> is called.</summary>
    /// <param name="path">A name that ends in .sigmf-meta or .sigmf-data, or that of a raw file.</param>
    /// <param name="format">A datatype such as "ci16_le"; otherwise cf32 for SigMF, and as the extension says for raw files.</param>
    /// <param name="sampleRateHz">The rate to state in SigMF metadata.</param>
    public RecordingWriter(string path, string? format = null, double? sampleRateHz = null)
    {
        if (sampleRateHz is { } rate && !(rate > 0 && double.IsFinite(rate)))
        {
            throw new ArgumentOutOfRangeException(nameof(sampleRateHz), "The sample rate must be a finite number above 0.");
        }

        string extension = Path.GetExtension(path).ToLowerInvariant();
        if (extension is SigmfFiles.Archive or ".npy")
        {
            throw new ArgumentException($"{extension} files can only be read; write a {SigmfFiles.Meta} pair or a raw file.", nameof(path));
        }

        _metaPath = extension is SigmfFiles.Meta or SigmfFiles.Data ? Path.ChangeExtension(path, SigmfFiles.Meta) : null;
        if (File.Exists(_metaPath))
        {
            throw new IOException($"The file '{_metaPath}' already exists.");
        }

        _format = SampleFormat.Parse(format ?? (_metaPath is null ? RawFiles.FormatOf(path) : "cf32"));
        _sampleRateHz = sampleRateHz;
        _data = new(_metaPath is null ? path : Path.ChangeExtension(path, SigmfFiles.Data), FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0);
    }

    /// <summary>The peak-to-average power of what was written; NaN while that is silence.</summary>
    public double PeakToAveragePowerDb => 10 * Math.Log10(_peakPower * _samples / _energy);

    /// <summary>Appends samples.</summary>
    /// <exception cref="InvalidDataException">A value is not finite, or would clip.</exception>
    public void Write(ReadOnlySpan<float> samples)
    {
        if (samples.Length % 2 != 0)
        {
            throw new ArgumentException("Interleaved I/Q needs an even number of values.", nameof(samples));
        }

        while (!samples.IsEmpty)
        {
            int count = Math.Min(samples.Length / 2, _buffer.Length / _format.SampleBytes);
            Span<byte> bytes = _buffer.AsSpan(0, count * _format.SampleBytes);
            _format.Encode(samples[..(2 * count)], bytes);
            _data.Write(bytes);
            if (_metaPath is not null)
            {
                _hash.AppendData(bytes);
            }

            for (int i = 0; i < 2 * count; i += 2)
            {
                double power = (double)samples[i] * samples[i] + (double)samples[i + 1] * samples[i + 1];
                _energy += power;
                _peakPower = Math.Max(_peakPower, power);
            }

            _samples += count;
            samples = samples[(2 * count)..];
        }
    }

    /// <summary>Ends the recording and writes its metadata.</summary>
    public void Complete()
    {
        _data.Dispose();
        if (_metaPath is not null)
        {
            using var meta = new FileStream(_metaPath, FileMode.CreateNew);
            SigmfMetadata.Write(meta, _format, _sampleRateHz, Convert.ToHexStringLower(_hash.GetCurrentHash()));
        }

        _complete = true;
    }

    /// <summary>Closes the file, and removes it if it was not completed.</summary>
    public void Dispose()
    {
        _data.Dispose();
        _hash.Dispose();
        if (!_complete)
        {
            File.Delete(_data.Name);
        }
    }
}
