"""C source for routines and kernels, on the vector types of `prelude.h`."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from string import Template
from typing import Any

from tieline.kernels.graph import Graph, Node

# A compiler's time grows faster than the length of a function, so long ones are cut into pieces.
_PIECE = 600
_LOOP = Template(Path(__file__).with_name("loop.c").read_text())

_NUMBERS = {
    "add": "{0} + {1}",
    "sub": "{0} - {1}",
    "mul": "{0} * {1}",
    "div": "{0} / {1}",
    "neg": "-{0}",
    "sq": "{0} * {0}",
    "twice": "{0} + {0}",
    "inv": "1 / {0}",
    "assign": "{0}",
    "constpow": "vpow({0}, {1})",
}
_COMPARISONS = {"lt": "<", "le": "<=", "eq": "==", "ne": "!="}
_LOGIC = {"not": "~{0}", "and": "{0} & {1}", "or": "{0} | {1}"}


def _literal(value: float) -> str:
    special = {"nan": '__builtin_nan("")', "inf": "__builtin_inf()", "-inf": "-__builtin_inf()"}
    return f"K({special.get(repr(value), repr(value))})"


class _Block:
    """Straight-line code that computes nodes and stores them in given places."""

    def __init__(self, graph: Graph, places: dict[int, str]) -> None:
        self.graph = graph
        self.places = dict(places)  # where values computed elsewhere are found
        self.local: set[int] = set()

    def _is_mask(self, index: int) -> bool:
        op = self.graph.nodes[index].op
        return index in self.local and (op in _COMPARISONS or op in _LOGIC)

    def number(self, index: int) -> str:
        node = self.graph.nodes[index]
        if node.op == "const":
            return _literal(node.data)
        if index not in self.local:
            return self.places[index]
        return f"number(t{index})" if self._is_mask(index) else f"t{index}"

    def mask(self, index: int) -> str:
        return f"t{index}" if self._is_mask(index) else f"(m)({self.number(index)} != 0)"

    def statement(self, index: int) -> str:
        op, operands, data = self.graph.nodes[index]
        numbers = [self.number(k) for k in operands]
        self.local.add(index)
        if op in _COMPARISONS:
            return f"m t{index} = (m)({numbers[0]} {_COMPARISONS[op]} {numbers[1]});"
        if op in _LOGIC:
            return f"m t{index} = {_LOGIC[op].format(*map(self.mask, operands))};"
        if op == "if_else_zero":
            return f"v t{index} = (v)({self.mask(operands[0])} & (m){numbers[1]});"
        if op == "stage":
            return f"r[{data}]->stage(u{data}, (const v[]){{{numbers[0]}}}, t{index});"
        if op == "call":
            (slot, size), (staged, *rest) = data, numbers
            arguments = f"(const v[]){{{', '.join(rest)}}}"
            return f"v t{index}[{size}]; r[{slot}]->run(u{slot}, {staged}, {arguments}, t{index});"
        if op == "result":
            return f"v t{index} = t{operands[0]}[{data}];"
        value = _NUMBERS[op].format(*numbers) if op in _NUMBERS else f"v{op}({', '.join(numbers)})"
        return f"v t{index} = {value};"

    def steps(self, roots: Sequence[int]) -> list[int]:
        return [k for k in self.graph.order(roots, self.places) if self.graph.nodes[k].op != "const"]

    def code(
        self, steps: Sequence[int], stores: Sequence[tuple[str, int]], in_scope: Iterable[int] = ()
    ) -> str:
        self.local = set(in_scope)
        lines = [self.statement(k) for k in steps]
        return "\n".join(lines + [f"{place} = {self.number(k)};" for place, k in stores])


def _inputs(graph: Graph, forms: dict[int, str]) -> dict[int, str]:
    inputs = [(k, node.data) for k, node in enumerate(graph.nodes) if node.op == "input"]
    return {k: forms[argument].format(element) for k, (argument, element) in inputs if argument in forms}


def _in_pieces(name: str, parameters: str, block: _Block, stores: list[tuple[str, int]]) -> str:
    """A function made of pieces of bounded length, which hand their values on through `w`."""
    steps = block.steps([k for _, k in stores])
    pieces = [steps[k : k + _PIECE] for k in range(0, len(steps), _PIECE)] or [[]]
    piece_of = {k: number for number, piece in enumerate(pieces) for k in piece}
    last_use = {k: piece_of[user] for user in steps for k in block.graph.nodes[user].operands}
    source, free, size = "", list[int](), 0
    slots: dict[int, int] = {}
    for number, piece in enumerate(pieces):
        for k in piece:
            if last_use.get(k, 0) > number:
                slots[k], size = (free.pop(), size) if free else (size, size + 1)
                block.places[k] = f"w[{slots[k]}]"
        own = [(block.places[k], k) for k in piece if k in slots]
        own += [(place, k) for place, k in stores if piece_of.get(k, 0) == number]
        kind = "static __attribute__((noinline))" if len(pieces) > 1 else "INLINE"
        source += f"{kind} void {name}{number}({parameters}, v *restrict w) {{\n"
        source += f"{block.code(piece, own)}\n}}\n"
        free += [slots.pop(k) for k in list(slots) if last_use[k] == number]
    arguments = ", ".join(parameter.split()[-1] for parameter in parameters.split(","))
    calls = " ".join(f"{name}{number}({arguments}, w);" for number in range(len(pieces)))
    return source + f"static void {name}({parameters}) {{ v w[{size + 1}]; {calls} }}\n"


def routine(function: Any) -> str:
    """A routine of (shared, arguments), in three stages.

    What depends on `shared` alone is computed once a batch. What needs the first argument too, which is the
    temperature, is computed once for all the calls that a kernel makes at it.
    """
    graph = Graph(function)
    (outputs,) = graph.outputs

    def at_first(argument: int, element: int) -> bool:
        return argument == 0 or element == 0

    graph.share_reciprocals(graph.made_of(at_first))
    staged, invariant = graph.made_of(at_first), graph.made_of(lambda argument, _: argument == 0)
    needed = graph.frontier(outputs, staged)
    u = {k: f"u[{slot}]" for slot, k in enumerate(graph.frontier(needed, invariant))}
    h = {k: f"h[{slot}]" for slot, k in enumerate(k for k in needed if k not in invariant)}
    x = _inputs(graph, {1: "x[{}]"})

    def part(name: str, parameters: str, places: dict[int, str], results: Iterable[tuple[int, str]]) -> str:
        return _in_pieces(name, parameters, _Block(graph, places), [(place, k) for k, place in results])

    given, y = "const v *restrict", [(k, f"y[{row}]") for row, k in enumerate(outputs)]
    return (
        part("prepare", "const double * shared, v * u", _inputs(graph, {0: "K(shared[{}])"}), u.items())
        + part("stage", f"{given} u, {given} x, v *restrict h", x | u, h.items())
        + part("run", f"{given} u, {given} h, {given} x, v *restrict y", x | u | h, y)
        + f"const routine entry = {{{len(u) + 1}, {len(h) + 1}, prepare, stage, run}};\n"
    )


def _link(
    graph: Graph, function: Any, slots: Sequence[int], arguments: Sequence[list[int]]
) -> dict[int, int]:
    """Put calls in place of the inputs that stand for their results. Returns the routine of each stage."""
    stages: dict[tuple[int, int], int] = {}
    calls = []
    for number, (slot, operands) in enumerate(zip(slots, arguments, strict=True)):
        if (key := (slot, operands[0])) not in stages:
            stages[key] = graph.add(Node("stage", (operands[0],), slot))
        calls.append(graph.add(Node("call", (stages[key], *operands), (slot, function.nnz_in(number + 2)))))
    for index, node in enumerate(graph.nodes):
        if node.op == "input" and node.data[0] >= 2:
            graph.nodes[index] = Node("result", (calls[node.data[0] - 2],), node.data[1])
    return {index: slot for (slot, _), index in stages.items()}


def kernel(function: Any, slots: Sequence[int], sizes: Sequence[int]) -> str:
    """The loop over points, for a function of (inputs, state, *results of calls).

    The function gives (initial state, next state, done, outputs, *arguments of calls). `slots` numbers
    the routine behind each call, and `sizes` has the number of rows in each array of inputs.
    """
    graph = Graph(function)
    initial, following, (done,), outputs, *arguments = graph.outputs
    stages = _link(graph, function, slots, arguments)
    graph.share_reciprocals(set())
    block = _Block(graph, _inputs(graph, {0: "x[{}]", 1: "s[{}]"}))

    def code(roots: Sequence[int], place: str | None, scope: set[int]) -> str:
        stores = [(place.format(row), k) for row, k in enumerate(roots)] if place else []
        return block.code([k for k in block.steps(roots) if k not in scope], stores, scope)

    steady = code(graph.frontier([done, *following], graph.made_of(lambda a, _: a == 0)), None, set())
    scope = set(block.local)
    start, test = code(initial, "s[{}]", scope), code([done], None, scope)
    finished, scope = block.mask(done), set(block.local)
    results, update = code(outputs, "y[{}]", scope), code(following, "next[{}]", scope)
    rows = [(array, row) for array, size in enumerate(sizes) for row in range(size)]
    return _LOOP.substitute(
        inputs=len(rows),
        states=len(initial),
        outputs=len(outputs),
        prepare="".join(f"v u{k}[r[{k}]->invariants]; r[{k}]->prepare(shared, u{k});\n" for k in set(slots))
        + "".join(f"v t{index}[r[{slot}]->staged];\n" for index, slot in stages.items()),
        rows=", ".join(f"in[{array}] + {row} * n" for array, row in rows),
        steady=steady,
        start=start,
        test=test,
        finished=finished,
        results=results,
        update=update,
    )
