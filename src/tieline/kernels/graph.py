"""A CasADi instruction list as a graph of single assignments."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import casadi as ca

_OPERATIONS = {getattr(ca, name): name[3:].lower() for name in dir(ca) if name.startswith("OP_")}


class Node(NamedTuple):
    op: str
    operands: tuple[int, ...] = ()
    data: Any = None  # a constant's value, or an input's (argument, element)


class Graph:
    def __init__(self, function: Any) -> None:
        self.nodes: list[Node] = []
        self.outputs: list[list[int]] = [[-1] * function.nnz_out(k) for k in range(function.n_out())]
        registers: dict[int, int] = {}
        for k in range(function.n_instructions()):
            op = _OPERATIONS[function.instruction_id(k)]
            sources, target = function.instruction_input(k), function.instruction_output(k)
            if op == "output":
                self.outputs[target[0]][target[1]] = registers[sources[0]]
            elif op == "input":
                registers[target[0]] = self.add(Node(op, data=tuple(sources)))
            elif op == "const":
                registers[target[0]] = self.add(Node(op, data=function.instruction_constant(k)))
            else:
                registers[target[0]] = self.add(Node(op, tuple(registers[s] for s in sources)))

    def add(self, node: Node) -> int:
        self.nodes.append(node)
        return len(self.nodes) - 1

    def order(self, roots: Iterable[int], known: Iterable[int] = ()) -> list[int]:
        """The nodes that the roots need, each after its operands."""
        ordered: list[int] = []
        seen = set(known)
        stack = [(root, False) for root in reversed(list(roots))]
        while stack:
            index, expanded = stack.pop()
            if expanded:
                ordered.append(index)
            elif index not in seen:
                seen.add(index)
                stack.append((index, True))
                stack.extend((operand, False) for operand in reversed(self.nodes[index].operands))
        return ordered

    def made_of(self, allowed: Callable[[int, int], bool]) -> set[int]:
        """The nodes that need only constants and the inputs whose (argument, element) is allowed."""
        found: set[int] = set()
        for index in self.order(range(len(self.nodes))):
            node = self.nodes[index]
            if allowed(*node.data) if node.op == "input" else found.issuperset(node.operands):
                found.add(index)
        return found

    def frontier(self, roots: Sequence[int], known: set[int]) -> list[int]:
        """The known nodes from which the roots are computed, constants apart."""
        used = {k for user in self.order(roots, known) for k in self.nodes[user].operands} | set(roots)
        return sorted(k for k in used & known if self.nodes[k].op != "const")

    def share_reciprocals(self, invariant: set[int]) -> None:
        """Divide once by what is divided by often. Derivatives are full of repeated denominators."""
        uses = Counter(node.operands[-1] for node in self.nodes if node.op in ("div", "inv"))
        reciprocals = {node.operands[0]: k for k, node in enumerate(self.nodes) if node.op == "inv"}
        for index, node in enumerate(list(self.nodes)):
            if node.op == "div" and (uses[node.operands[1]] > 1 or node.operands[1] in invariant):
                numerator, denominator = node.operands
                if denominator not in reciprocals:
                    reciprocals[denominator] = self.add(Node("inv", (denominator,)))
                self.nodes[index] = Node("mul", (numerator, reciprocals[denominator]))
