using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Zpdi.Analyzers;
using Zpdi.Design.Export;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace Zpdi.CodeFixes;

/// <summary>The smallest edits of the user's code that carry out a mend. Comments and layout stay.</summary>
internal static class SyntaxEdits
{
    public static IEnumerable<(SyntaxNode, Func<SyntaxNode, SyntaxNode>)> MakePartial(INamedTypeSymbol type) =>
        HostType.NotPartial(type).Select(declaration => ((SyntaxNode)declaration, (Func<SyntaxNode, SyntaxNode>)AddPartial));

    /// <summary>Rewrites the arguments in which two layouts differ.</summary>
    public static IEnumerable<(SyntaxNode, Func<SyntaxNode, SyntaxNode>)> Redeclare(Declaration declaration, PilotLayout old, PilotLayout mended)
    {
        foreach ((Site site, double? value) in Arguments(mended).Except(Arguments(old)))
        {
            if (value is { } number && declaration.AttributeAt(site) is { } attribute && attribute.Syntax() is { ArgumentList: { } list })
            {
                ExpressionSyntax literal = ParseExpression(DeclarationText.Number(number));
                yield return attribute.Argument(site.Argument) is { } argument
                    ? (argument.Expression, current => literal.WithTriviaFrom(current))
                    : (list, current => Append((AttributeArgumentListSyntax)current, site.Argument ?? "", literal));
            }
        }
    }

    // Those that exist already come first, so that none is replaced after its list has grown.
    private static IEnumerable<(Site, double?)> Arguments(PilotLayout layout) =>
    [
        (Site.Taps, layout.Taps),
        (Site.Order, layout.Basis.Order),
        (new(Part.Basis, "timeHalfBandwidth"), (layout.Basis as DpssBasis)?.TimeHalfBandwidth),
        .. layout.Pilots.SelectMany((pilot, i) => new (Site, double?)[]
        {
            (new(Part.Pilot, "DopplerGuard", i), pilot.DopplerGuard), (new(Part.Pilot, "Guard", i), pilot.Guard), (new(Part.Pilot, "Energy", i), pilot.Energy),
        }),
    ];

    private static AttributeArgumentListSyntax Append(AttributeArgumentListSyntax list, string name, ExpressionSyntax value)
    {
        AttributeArgumentSyntax argument = AttributeArgument(NameEquals(IdentifierName(name), Token(TriviaList(Space), SyntaxKind.EqualsToken, TriviaList(Space))), null, value);
        return list.WithArguments(SeparatedList<AttributeArgumentSyntax>(list.Arguments.GetWithSeparators().Add(Token(default, SyntaxKind.CommaToken, TriviaList(Space))).Add(argument)));
    }

    private static TypeDeclarationSyntax AddPartial(SyntaxNode node)
    {
        var declaration = (TypeDeclarationSyntax)node;
        return declaration.WithKeyword(declaration.Keyword.WithLeadingTrivia())
            .AddModifiers(Token(declaration.Keyword.LeadingTrivia, SyntaxKind.PartialKeyword, TriviaList(Space)));
    }
}
