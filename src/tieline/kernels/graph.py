"""A CasADi instruction list as a graph of single assignments."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import casadi as ca

_OPERATIONS = {getattr(ca, name): name[3:].lower() for name in dir(ca) if name.startswith("OP_")}
# What an addition or subtraction becomes when its first or its second operand is a product.
_FUSED = {"add": ("fma", "fma"), "sub": ("fms", "fnma")}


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
            target = function.instruction_output(k)
            if op == "const":
                registers[target[0]] = self.add(Node(op, data=function.instruction_constant(k)))
                continue
            sources = function.instruction_input(k)
            if op == "output":
                self.outputs[target[0]][target[1]] = registers[sources[0]]
            elif op == "input":
                registers[target[0]] = self.add(Node(op, data=tuple(sources)))
            else:
                registers[target[0]] = self.add(Node(op, tuple(registers[s] for s in sources)))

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

    def stages(self, roots: Sequence[int], of_input: Callable[[int, int], int]) -> dict[int, int]:
        """For each node, the latest stage of the inputs that it needs, given by their (argument, element)."""
        found: dict[int, int] = {}
        for index in self.order(roots):
            op, operands, data = self.nodes[index]
            found[index] = (
                of_input(*data) if op == "input" else max(map(found.__getitem__, operands), default=0)
            )
        return found

    def share_reciprocals(self, stages: dict[int, int]) -> None:
        """Divide once by what is divided by often. Derivatives are full of repeated denominators."""
        nodes = {index: self.nodes[index] for index in stages if self.nodes[index].op in ("div", "inv")}
        uses = Counter(node.operands[-1] for node in nodes.values())
        reciprocals = {node.operands[0]: index for index, node in nodes.items() if node.op == "inv"}
        for index, (op, operands, _) in nodes.items():
            denominator = operands[-1]
            early = stages[denominator] < stages[index] or self.nodes[denominator].op == "const"
            if op == "div" and (uses[denominator] > 1 or early):
                if denominator not in reciprocals:
                    reciprocals[denominator] = self.add(Node("inv", (denominator,)))
                    stages[reciprocals[denominator]] = stages[denominator]
                self.nodes[index] = Node("mul", (operands[0], reciprocals[denominator]))

    def fuse_products(self, roots: Sequence[int], stages: dict[int, int]) -> None:
        """Make one operation of a sum and a product that nothing else needs."""
        uses = Counter([*roots, *(operand for index in stages for operand in self.nodes[index].operands)])
        for index in stages:
            op, operands, _ = self.nodes[index]
            for side in (1, 0) if op in _FUSED else ():
                product = self.nodes[operands[side]]
                own = uses[operands[side]] == 1 and stages[operands[side]] == stages[index]
                if own and product.op in ("mul", "sq"):
                    factors = product.operands[0], product.operands[-1]
                    self.nodes[index] = Node(_FUSED[op][side], (*factors, operands[1 - side]))
                    break
