"""The terms that explain themselves on screen."""

from __future__ import annotations

from typing import NamedTuple


class Term(NamedTuple):
    """`forms` are the other spellings by which the term is found in a text, besides its plural in -s."""

    name: str
    meaning: str
    forms: tuple[str, ...] = ()


TERMS = (
    Term(
        "APX-hard",
        "Unless P = NP, no fast method comes as close to the optimum as you like: some fixed gap remains.",
    ),
    Term("arc", "An arrow from one node to another. Under the strong rule, x → y means that x needs y."),
    Term("ascendant", "A node from which arrows lead to this one, in one step or several."),
    Term(
        "blocked", "Said of a node outside the set that cannot join alone, since it would force another in."
    ),
    Term(
        "bundle",
        "Nodes that are worth taking together: "
        "the next step of the frontier, with the most value for its weight.",
    ),
    Term("Cardinality SSG", "The question: is there a closed set of exactly p nodes that weighs exactly B?"),
    Term("circuit", "A ring of arrows that leads back to where it began."),
    Term("clique", "Vertices of which every two are joined by an edge."),
    Term("closed", "A set is closed if it holds every node that the rule forces in."),
    Term("closure", "Some nodes together with all that they force in."),
    Term(
        "component",
        "A largest group of nodes in which each can reach every other along arrows. "
        "Under the strong rule it is taken whole or not at all.",
        ("strongly connected",),
    ),
    Term(
        "condense",
        "To replace each component by one node with the summed weight. What remains has no cycle.",
        ("condensed", "condensing", "condensation"),
    ),
    Term("DAG", "A directed acyclic graph: no chain of arrows leads back to where it began."),
    Term(
        "degree", "How many edges or arrows meet at a node. In-degree counts arrows in, and out-degree out."
    ),
    Term("descendant", "A node to which arrows lead from this one, in one step or several."),
    Term("Euler circuit", "A round trip that follows every arrow exactly once."),
    Term(
        "forest", "A graph that has no cycle even when arrows may be walked either way. Its parts are trees."
    ),
    Term(
        "FPTAS",
        "A fully polynomial-time approximation scheme: for any ε above 0 it comes within a share ε of the "
        "optimum, in time polynomial in the input's length and in 1/ε.",
    ),
    Term("frontier", "Sets, each within the next, of which each has the most value that its weight can buy."),
    Term("gadget", "A small fixed piece of graph that stands for one part of another problem's input."),
    Term("gain", "The weight that a node would add to the set, counting all that it brings along."),
    Term("greedy", "Taking what looks best now, one step at a time, and never going back."),
    Term(
        "guess",
        "A few nodes, at most k, put in the set before the greedy rule starts. Every guess is tried.",
        ("guesses", "guessed"),
    ),
    Term("heuristic", "A method that gives a valid answer, with no promise of how good it is."),
    Term("independent", "Vertices are independent if no edge joins any two of them."),
    Term("kernel", "The nodes of a set that no other node of the set reaches. The rest follows from them."),
    Term(
        "maximal",
        "A closed set within the budget is maximal if no larger closed set that holds it still fits.",
        ("cannot be extended",),
    ),
    Term("Maximal SSG", "The problem: find the lightest maximal set under the strong rule."),
    Term("Maximal SSGW", "The problem: find the lightest maximal set under the weak rule."),
    Term(
        "NP-hard",
        "A fast exact method for it would give one for thousands of problems for which none is known.",
    ),
    Term("open", "Not decided yet: neither in the set, nor ruled out, nor dropped."),
    Term("open problem", "A question that a paper asks and leaves unanswered."),
    Term("optimum", "The best valid set that there is, or its weight.", ("optima",)),
    Term(
        "pseudo-polynomial",
        "Fast while the budget is small: the time grows with the budget's value, not with its digits.",
    ),
    Term(
        "PTAS",
        "A polynomial-time approximation scheme: for any fixed ε above 0 it comes within a share ε of the "
        "optimum, in time polynomial in the input's length.",
    ),
    Term(
        "reduction",
        "A translation of one problem into another that keeps the answer, and so passes hardness on.",
    ),
    Term("sink", "A node that needs nothing more: no arrow leads from it to a node still outside the set."),
    Term(
        "source",
        "A node that is not decided yet, and that no undecided node needs. "
        "In a reduction: the problem that is translated.",
    ),
    Term("SSG", "Subset sum with digraph constraints: find the heaviest closed set that fits, strong rule."),
    Term("SSGW", "SSG with the weak rule: find the heaviest closed set that fits."),
    Term(
        "strong rule",
        "If x is in the set and x → y, then y is in the set too: a task brings all that it needs.",
    ),
    Term(
        "strongly NP-hard",
        "NP-hard even when all numbers are small, so that a pseudo-polynomial method is ruled out too.",
    ),
    Term("Subset Sum", "The question: do some of these numbers add up to exactly B? It is NP-hard."),
    Term("tight", "A guarantee is tight if some instances come as close to it as you like."),
    Term("tournament", "A graph with exactly one arrow between every two nodes."),
    Term("weak rule", "A node is forced into the set once all the nodes that point at it are in."),
)
