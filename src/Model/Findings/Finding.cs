namespace Zpdi.Design;

/// <summary>How much a finding matters.</summary>
public enum Severity
{
    /// <summary>Worth knowing.</summary>
    Info,

    /// <summary>The estimator exists, but may disappoint.</summary>
    Warning,

    /// <summary>There is no estimator.</summary>
    Error,
}

/// <summary>What one rule has to say about a layout.</summary>
public sealed class Finding
{
    internal Finding(Rule rule, Site site, FormattableString message)
    {
        Rule = rule;
        Site = site;
        Message = Invariant(message);
    }

    /// <summary>The diagnostic ID, such as ZPDI001.</summary>
    public string Id => Rule.Id;

    /// <summary>How much it matters.</summary>
    public Severity Severity => Rule.Severity;

    /// <summary>The offending value, the limit and the mend.</summary>
    public string Message { get; }

    internal Rule Rule { get; }

    internal Site Site { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{Id}: {Message}";
}
