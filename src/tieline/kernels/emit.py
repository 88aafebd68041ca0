"""C source for routines and kernels, on the vector types of `prelude.h`."""

from collections.abc import Iterable, Sequence
from typing import Any

from tieline.kernels.graph import Graph, Node

# A compiler's time grows faster than the length of a function, so long ones are cut into pieces.
_PIECE = 600

_NUMBERS = {
    "add": "{0} + {1}",
    "sub": "{0} - {1}",
    "mul": "{0} * {1}",
    "div": "{0} / {1}",
    "neg": "-{0}",
    "sq": "{0} * {0}",
    "twice": "{0} + {0}",
    "inv": "1.0 / {0}",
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
        if op == "call":
            slot, size = data
            arguments = f"(const v[]){{{', '.join(numbers)}}}"
            return f"v t{index}[{size}]; r[{slot}]->run(u[{slot}], {arguments}, t{index});"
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
    """A routine of (shared, arguments). What depends on `shared` alone is computed once a batch."""
    graph = Graph(function)
    graph.share_reciprocals(graph.depending_only_on(0))
    invariant = graph.depending_only_on(0)
    needed = [k for user in graph.order(graph.outputs[0], invariant) for k in graph.nodes[user].operands]
    hoisted = sorted(
        {k for k in needed + graph.outputs[0] if k in invariant and graph.nodes[k].op != "const"}
    )
    places = {k: f"u[{slot}]" for slot, k in enumerate(hoisted)}
    prepare = _Block(graph, _inputs(graph, {0: "K(shared[{}])"}))
    run = _Block(graph, _inputs(graph, {1: "x[{}]"}) | places)
    results = [(f"y[{row}]", k) for row, k in enumerate(graph.outputs[0])]
    return (
        _in_pieces(
            "prepare", "const double * shared, v *restrict u", prepare, [(places[k], k) for k in hoisted]
        )
        + _in_pieces("run", "const v *restrict u, const v *restrict x, v *restrict y", run, results)
        + f"const routine entry = {{{len(hoisted) + 1}, prepare, run}};\n"
    )


def kernel(function: Any, slots: Sequence[int], sizes: Sequence[int]) -> str:
    """The loop over points, for a function of (inputs, state, *results of calls).

    The function gives (initial state, next state, done, outputs, *arguments of calls). `slots` numbers
    the routine behind each call, and `sizes` has the number of rows in each array of inputs.
    """
    graph = Graph(function)
    initial, following, (done,), outputs, *arguments = graph.outputs
    calls = [
        graph.add(Node("call", tuple(arguments[k]), (slot, function.nnz_in(k + 2))))
        for k, slot in enumerate(slots)
    ]
    for index, node in enumerate(graph.nodes):
        if node.op == "input" and node.data[0] >= 2:
            graph.nodes[index] = Node("result", (calls[node.data[0] - 2],), node.data[1])
    graph.share_reciprocals(set())
    block = _Block(graph, _inputs(graph, {0: "x[{}]", 1: "s[{}]"}))
    start = block.code(block.steps(initial), [(f"s[{row}]", k) for row, k in enumerate(initial)])
    test = block.code(block.steps([done]), [])
    finished, tested = block.mask(done), set(block.local)

    def after_test(stores: list[tuple[str, int]]) -> str:
        steps = [k for k in block.steps([k for _, k in stores]) if k not in tested]
        return block.code(steps, stores, tested)

    results = after_test([(f"y[{row}]", k) for row, k in enumerate(outputs)])
    update = after_test([(f"next[{row}]", k) for row, k in enumerate(following)])
    used = sorted(set(slots))
    prepare = "".join(f"v u{k}[r[{k}]->invariants]; r[{k}]->prepare(shared, u{k});\n" for k in used)
    rows = [(array, row) for array, size in enumerate(sizes) for row in range(size)]
    load = "".join(f"x[{k}] = load(in[{a}] + {row} * n + i, n - i);\n" for k, (a, row) in enumerate(rows))
    return f"""
void kernel(long n, const double *const *in, double *out, const double *shared, const routine *const *r) {{
{prepare}const v *u[] = {{{"".join(f"u{k}, " for k in used)}0}};
for (long i = 0; i < n; i += LANES) {{
v x[{len(rows)}], s[{len(initial) + 1}], next[{len(initial) + 1}], y[{len(outputs)}];
{load}{{
{start}
}}
for (;;) {{
{test}
m done = {finished};
if (all(done)) {{
{results}
break;
}}
{update}
/* A finished point keeps its state, and so repeats its last pass. */
for (int k = 0; k < {len(initial)}; k++) s[k] = pick(done, s[k], next[k]);
}}
for (int k = 0; k < {len(outputs)}; k++) store(out + k * n + i, n - i, y[k]);
}}
}}
"""
