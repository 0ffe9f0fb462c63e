using Lifetime.Runtime.Logic;
using Lifetime.Runtime.Models;

namespace Lifetime.Lang.Elaboration;

/// <summary>A model whose only fault is that some system's diagram is too large. Its probabilities can still be bounded.</summary>
/// <param name="Model">It has no systems.</param>
internal sealed record UnfinishedModel(Model Model, ImmutableArray<(string Name, Formula Formula)> Systems);
