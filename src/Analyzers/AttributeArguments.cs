using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Zpdi.Analyzers;

/// <summary>Reads the arguments of one of our attributes, and finds them in the source.</summary>
internal static class AttributeArguments
{
    /// <summary>The kind of attribute, or null if it is not one of ours.</summary>
    public static Part? PartOf(this AttributeData attribute) =>
        attribute.AttributeClass is { ContainingType: null, ContainingNamespace: { Name: "Zpdi", ContainingNamespace.IsGlobalNamespace: true } } type
            ? type.Name switch
            {
                nameof(PilotPatternAttribute) => Part.Pattern,
                nameof(OtfsAttribute) or nameof(OfdmAttribute) or nameof(AfdmAttribute) or nameof(SingleCarrierAttribute) => Part.Waveform,
                nameof(GceBasisAttribute) or nameof(CeBasisAttribute) or nameof(DpssBasisAttribute) or nameof(LegendreBasisAttribute) => Part.Basis,
                nameof(PilotAttribute) => Part.Pilot,
                nameof(NullsAttribute) => Part.Nulls,
                nameof(MobilityAttribute) => Part.Mobility,
                nameof(WienerAttribute) => Part.Wiener,
                _ => null,
            }
            : null;

    /// <summary>Whether every argument has a value. If not, the compiler has an error of its own to show.</summary>
    public static bool IsBound(this AttributeData attribute) =>
        attribute.AttributeConstructor?.Parameters.Length == attribute.ConstructorArguments.Length
        && attribute.ConstructorArguments.Concat(attribute.NamedArguments.Select(argument => argument.Value)).All(HasValue)
        && attribute.Syntax() is { ContainsDiagnostics: false } syntax
        && (syntax.ArgumentList?.Arguments.Count(argument => argument.NameEquals is not null) ?? 0) == attribute.NamedArguments.Length;

    public static int Whole(this AttributeData attribute, int position) => attribute.ConstructorArguments[position].Value as int? ?? 0;

    public static double Real(this AttributeData attribute, int position) => attribute.ConstructorArguments[position].Value as double? ?? 0;

    public static T? Named<T>(this AttributeData attribute, string name) where T : struct => attribute.Find(name)?.Value as T?;

    public static double[]? NamedArray(this AttributeData attribute, string name) =>
        attribute.Find(name) is { Kind: TypedConstantKind.Array, IsNull: false } array ? [.. array.Values.Select(value => value.Value as double? ?? 0)] : null;

    public static AttributeSyntax? Syntax(this AttributeData attribute) => attribute.ApplicationSyntaxReference?.GetSyntax() as AttributeSyntax;

    /// <summary>The argument for a parameter or a property, if it is written.</summary>
    public static AttributeArgumentSyntax? Argument(this AttributeData attribute, string? name) =>
        attribute.Syntax()?.ArgumentList?.Arguments.Where((argument, position) => name is not null && name == (
            (argument.NameEquals?.Name ?? argument.NameColon?.Name)?.Identifier.ValueText
            ?? attribute.AttributeConstructor?.Parameters.ElementAtOrDefault(position)?.Name)).FirstOrDefault();

    private static TypedConstant? Find(this AttributeData attribute, string name) =>
        attribute.NamedArguments.Where(argument => argument.Key == name).Select(argument => (TypedConstant?)argument.Value).FirstOrDefault();

    private static bool HasValue(TypedConstant constant) =>
        constant.Kind == TypedConstantKind.Array ? constant.IsNull || constant.Values.All(HasValue) : constant.Kind != TypedConstantKind.Error && !constant.IsNull;
}
