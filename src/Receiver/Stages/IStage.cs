namespace Zpdi.Receiver;

/// <summary>One step of a receiver: an estimate, a detection or a refinement. It works on the <see cref="Reception"/> that it was built with.</summary>
internal interface IStage
{
    void Run();
}
