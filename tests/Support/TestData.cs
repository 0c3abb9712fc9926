namespace Zpdi.Support;

/// <summary>Finds files of the repository from a running test.</summary>
public static class TestData
{
    public static string RepositoryRoot { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string PathOf(string name) => Path.Combine(RepositoryRoot, "tests", "data", name);

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "Zpdi.Gen.sln")) ? folder.FullName : FindRoot(folder.Parent);
}
