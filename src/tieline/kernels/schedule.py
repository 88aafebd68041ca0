"""The order of a joined kernel's operations, so that the processor seldom waits for a result."""

from collections.abc import Sequence

from tieline.kernels.graph import Graph

# Roughly, on a processor with AVX2: the instructions of an operation, and the cycles until its result.
_COSTS = {"const": (0, 0), "input": (0, 0), "div": (1, 14), "inv": (1, 14), "sqrt": (1, 20)}
_COSTS |= dict.fromkeys(("exp", "log", "log1p"), (22, 58))
_PLAIN = 1, 4
# In choosing the next operation, against a cycle of waiting: a cycle of the work that depends on it, and a
# register that it sets free.
_URGENCY, _RELIEF = 0.1, 10


def cost(op: str) -> int:
    return _COSTS.get(op, _PLAIN)[0]


def interleaved(graph: Graph, ordered: Sequence[int]) -> list[int]:
    """The same nodes, with other work between each and the first that needs its result."""
    members = set(ordered)
    needs = {index: members.intersection(graph.nodes[index].operands) for index in ordered}
    users: dict[int, set[int]] = {index: set() for index in ordered}
    delay = {index: _COSTS.get(graph.nodes[index].op, _PLAIN)[1] for index in ordered}
    chain: dict[int, int] = {}  # the cycles from a node to the end
    for index in reversed(ordered):
        chain[index] = delay[index] + max(map(chain.__getitem__, users[index]), default=0)
        for operand in needs[index]:
            users[operand].add(index)
    ready = {index: 0 for index in ordered if not needs[index]}  # and the cycle of its last operand
    known: dict[int, int] = {}  # the cycle of each result
    now = 0

    def price(index: int) -> float:
        freed = sum(len(users[operand]) == 1 for operand in needs[index])
        return max(ready[index], now) - _URGENCY * chain[index] - _RELIEF * freed

    while ready:
        index = min(ready, key=price)
        now = max(now, ready.pop(index))
        known[index], now = now + delay[index], now + cost(graph.nodes[index].op)
        for operand in needs[index]:
            users[operand].remove(index)
        for user in sorted(users[index]):
            if needs[user] <= known.keys():
                ready[user] = max(map(known.__getitem__, needs[user]))
    return list(known)
