using System.Globalization;
using Zpdi.Benchmarks;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
ISuite[] suites = [.. typeof(ISuite).Assembly.GetTypes().Where(type => type.IsClass && type.IsAssignableTo(typeof(ISuite))).Select(Activator.CreateInstance).Cast<ISuite>()];
ISuite[] chosen = [.. suites.Where(suite => args.Length == 0 || suite.Name == args[0])];
if (chosen.Length == 0)
{
    Console.Error.WriteLine($"'{args[0]}' is not one of the suites: {string.Join(", ", suites.Select(suite => suite.Name))}.");
    return 2;
}

foreach (ISuite suite in chosen)
{
    suite.Run([.. args.Skip(1)]);
}

return 0;
