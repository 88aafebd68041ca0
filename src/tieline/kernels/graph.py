"""A CasADi instruction list as a graph of single assignments."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import permutations
from typing import Any, NamedTuple

import casadi as ca

_OPERATIONS = {getattr(ca, name): name[3:].lower() for name in dir(ca) if name.startswith("OP_")}
# What an addition or subtraction becomes when its first or its second operand is a product.
_FUSED = {"add": ("fma", "fma"), "sub": ("fms", "fnma")}
SHARED = -1  # in a joined graph, the argument that holds the model's parameters


class Node(NamedTuple):
    op: str
    operands: tuple[int, ...] = ()
    data: Any = None  # a constant's value, or an input's (argument, element)


class Graph:
    def __init__(self) -> None:
        self.nodes: list[Node] = []
        self.outputs: list[list[int]] = []

    @classmethod
    def of(cls, function: Any) -> "Graph":
        graph = cls()
        graph.outputs = [[-1] * function.nnz_out(k) for k in range(function.n_out())]
        registers: dict[int, int] = {}
        for k in range(function.n_instructions()):
            op = _OPERATIONS[function.instruction_id(k)]
            target = function.instruction_output(k)
            if op == "const":
                registers[target[0]] = graph.add(Node(op, data=function.instruction_constant(k)))
                continue
            sources = function.instruction_input(k)
            if op == "output":
                graph.outputs[target[0]][target[1]] = registers[sources[0]]
            elif op == "input":
                registers[target[0]] = graph.add(Node(op, data=tuple(sources)))
            else:
                registers[target[0]] = graph.add(Node(op, tuple(registers[s] for s in sources)))
        return graph

    def joined(self, frames: Sequence["Graph"]) -> "Graph":
        """With the routine of each frame in place of its calls. What they have in common is computed once."""
        whole, known = Graph(), dict[str, int]()

        def include(node: Node) -> int:
            if (key := repr(node)) not in known:  # which tells 0.0 from -0.0
                known[key] = whole.add(node)
            return known[key]

        def copy(graph: Graph, arguments: Sequence[int] | None) -> list[list[int]]:
            new: dict[int, int] = {}
            results: dict[int, list[int]] = {}
            for index in graph.order(k for part in graph.outputs for k in part):
                op, operands, data = graph.nodes[index]
                if op == "call":
                    (results[index],) = copy(frames[data[0]], [new[k] for k in operands[1:]])
                elif op == "result":
                    new[index] = results[operands[0]][data]
                elif op == "input" and arguments is not None:
                    argument, element = data
                    new[index] = arguments[element] if argument else include(Node(op, (), (SHARED, element)))
                elif op != "stage":
                    new[index] = include(Node(op, tuple(new[k] for k in operands), data))
            return [[new[k] for k in part] for part in graph.outputs]

        whole.outputs = copy(self, None)
        return whole

    def add(self, node: Node) -> int:
        self.nodes.append(node)
        return len(self.nodes) - 1

    def order(self, roots: Iterable[int], known: Iterable[int] = ()) -> list[int]:
        """The nodes that the roots need, each after its operands."""
        ordered: list[int] = []
        seen = set(known)
        stack = list(roots)[::-1]
        while stack:
            index = stack.pop()
            if index < 0:  # its operands are done
                ordered.append(~index)
            elif index not in seen:
                seen.add(index)
                stack.append(~index)
                stack += self.nodes[index].operands[::-1]
        return ordered

    def stages(
        self, roots: Sequence[int], of_input: Callable[[int, int], int], first: int = 0
    ) -> dict[int, int]:
        """For each node, the latest stage of the inputs that it needs, given by their (argument, element)."""
        found: dict[int, int] = {}
        for index in self.order(roots):
            op, operands, data = self.nodes[index]
            found[index] = (
                of_input(*data) if op == "input" else max(map(found.__getitem__, operands), default=first)
            )
        return found

    def share_reciprocals(self, stages: dict[int, int], first: int = 0) -> None:
        """Divide once by what is divided by often. Derivatives are full of repeated denominators.

        Here and in `fuse`, stages before the `first` stay as they are.
        """
        nodes = {index: self.nodes[index] for index in stages if self.nodes[index].op in ("div", "inv")}
        uses = Counter(node.operands[-1] for node in nodes.values())
        reciprocals = {node.operands[0]: index for index, node in nodes.items() if node.op == "inv"}
        for index, (op, operands, _) in nodes.items():
            denominator = operands[-1]
            early = stages[denominator] < stages[index] or self.nodes[denominator].op == "const"
            if op == "div" and stages[index] >= first and (uses[denominator] > 1 or early):
                if denominator not in reciprocals:
                    reciprocals[denominator] = self.add(Node("inv", (denominator,)))
                    stages[reciprocals[denominator]] = stages[denominator]
                self.nodes[index] = Node("mul", (operands[0], reciprocals[denominator]))

    def fuse(self, roots: Sequence[int], stages: dict[int, int], first: int = 0) -> None:
        """Make one operation of a sum and its product, and of the two halves of an `if_else`."""
        # A product is worth fusing only if that makes it needless, so if all that use it are sums.
        needed = set(roots)
        for index in stages:
            op, operands, _ = self.nodes[index]
            needed.update(k for k in operands if op not in _FUSED or stages[k] != stages[index])
        for index in stages:
            op, operands, _ = self.nodes[index]
            if op in _FUSED and stages[index] >= first:
                self.nodes[index] = self._selection(self.nodes[index]) or self._sum(self.nodes[index], needed)

    def _selection(self, node: Node) -> Node | None:
        halves = [self.nodes[k] for k in node.operands]
        if node.op == "add" and all(half.op == "if_else_zero" for half in halves):
            for (condition, chosen), (opposite, other) in permutations(half.operands for half in halves):
                if self.nodes[opposite] == Node("not", (condition,)):
                    return Node("select", (condition, chosen, other))
        return None

    def _sum(self, node: Node, needed: set[int]) -> Node:
        for side in (1, 0):
            product = self.nodes[node.operands[side]]
            if product.op in ("mul", "sq") and node.operands[side] not in needed:
                factors = product.operands[0], product.operands[-1]
                return Node(_FUSED[node.op][side], (*factors, node.operands[1 - side]))
        return node
