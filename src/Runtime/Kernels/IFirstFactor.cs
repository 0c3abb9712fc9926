namespace Zpdi.Kernels;

/// <summary>A factor of W_p that comes ahead of its blocks, which then read its outputs in place of the frame.</summary>
internal unsafe interface IFirstFactor<T>
    where T : unmanaged
{
    int Outputs { get; }

    void Run<TSample>(TSample* frame, T* outputs, VectorWidth width) where TSample : unmanaged;
}
