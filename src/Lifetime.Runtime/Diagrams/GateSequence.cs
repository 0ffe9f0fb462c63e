using Lifetime.Runtime.Logic;

namespace Lifetime.Runtime.Diagrams;

/// <summary>The inputs of one module and then its gates, numbered so that each gate comes after its operands.</summary>
internal sealed class GateSequence
{
    private readonly Dictionary<Formula, int> numbers = [];
    private readonly List<(Formula Gate, int[] Operands)> gates = [];
    private readonly int[] lastUsers;

    public GateSequence(Formula module, List<Formula> inputs)
    {
        inputs.ForEach(input => numbers[input] = numbers.Count);
        Inputs = inputs.Count;
        NumberOf(module);
        lastUsers = new int[Count];
        for (var number = Inputs; number < Count; number++)
            Array.ForEach(this[number].Operands, operand => lastUsers[operand] = number);
    }

    public int Inputs { get; }

    public int Count => numbers.Count;

    public (Formula Gate, int[] Operands) this[int number] => gates[number - Inputs];

    public int LastUserOf(int number) => lastUsers[number];

    public int NumberOf(Formula formula)
    {
        if (numbers.TryGetValue(formula, out var known))
            return known;
        gates.Add((formula, [.. formula.Operands.Select(NumberOf)]));
        return numbers[formula] = numbers.Count;
    }
}
