using Lifetime.Lang.Binding;
using Lifetime.Lang.Diagnostics;
using Lifetime.Lang.Text;
using Lifetime.Lang.Typing;

namespace Lifetime.Lang.Library;

/// <param name="IsRest">It takes this argument and all that follow.</param>
internal sealed record Parameter(string Name, Expected Expected, bool IsRest = false);

/// <summary>The arguments that a function takes.</summary>
internal sealed record Signature(string Name, ImmutableArray<Parameter> Parameters)
{
    /// <summary>If there are any, every argument must be named, and the names must be exactly one of these sets.</summary>
    public ImmutableArray<string[]> Forms { get; init; } = [];

    public string Usage =>
        Forms.IsEmpty
            ? $"{Name}({string.Join(", ", Parameters.Select(parameter => parameter.IsRest ? parameter.Name + "..." : parameter.Name))})"
            : Spelling.Join(Forms.Select(form => $"{Name}({string.Join(", ", form.Select(name => name + " = ..."))})"), "or");

    public string ParameterOf(BoundArgument argument, int position) =>
        argument.Name ?? Parameters[Math.Min(position, Parameters.Length - 1)].Name;

    /// <returns>What is wrong with the count or the names of the arguments, if anything.</returns>
    public Diagnostic? Check(ImmutableArray<BoundArgument> arguments, Location call)
    {
        var given = new HashSet<string>();
        var hasNamed = false;
        foreach (var (position, argument) in arguments.Index())
        {
            var at = argument.Value.Location;
            if (argument.Name is { } name)
            {
                if (!Parameters.Any(parameter => parameter.Name == name))
                {
                    return TypeErrors.UnknownArgument(
                        argument.NameLocation,
                        Name,
                        Parameters.Select(parameter => parameter.Name),
                        Usage
                    );
                }
                if (given.Contains(name))
                    return TypeErrors.WrongArguments(argument.NameLocation, Name, $"is given '{name}' twice", Usage);
            }
            else if (!Forms.IsEmpty)
                return TypeErrors.ArgumentMustBeNamed(at, Name, Usage);
            else if (hasNamed)
                return TypeErrors.WrongArguments(at, Name, "is given an argument without a name after one with a name", Usage);
            else if (position >= Parameters.Length && Parameters is not [.., { IsRest: true }])
            {
                return TypeErrors.WrongArguments(at, Name, "is given too many arguments", Usage);
            }
            hasNamed |= argument.Name is not null;
            given.Add(ParameterOf(argument, position));
        }

        IEnumerable<string[]> forms = Forms.IsEmpty
            ?
            [
                [.. Parameters.Select(parameter => parameter.Name)],
            ]
            : Forms;
        if (forms.Any(given.SetEquals))
            return null;
        var missing = forms
            .Where(given.IsSubsetOf)
            .Select(form => Spelling.Join(form.Except(given).Select(name => $"'{name}'")))
            .ToList();
        return TypeErrors.WrongArguments(
            call,
            Name,
            missing.Count > 0
                ? "needs " + string.Join(", or ", missing)
                : $"cannot take {Spelling.Join(given.Select(name => $"'{name}'"))} together",
            Usage
        );
    }
}

/// <summary>An argument as written, with its type or its value.</summary>
internal readonly record struct Argument<T>(BoundArgument Bound, T Content)
{
    public Location Location => Bound.Value.Location;
}

/// <summary>The arguments of a call that has passed <see cref="Signature.Check"/>, by the names of their parameters.</summary>
internal sealed class Arguments<T>(Signature signature, ImmutableArray<Argument<T>> arguments, Location location)
{
    public Signature Signature => signature;

    public Location Location => location;

    public T this[string parameter] => Of(parameter).Content;

    public bool Has(string parameter) => All(parameter).Any();

    public Argument<T> Of(string parameter) => All(parameter).First();

    public IEnumerable<Argument<T>> All(string parameter) =>
        arguments.Where((argument, position) => signature.ParameterOf(argument.Bound, position) == parameter);
}
