"""Routines and kernels as bytecode: steps that read and write numbered places.

A routine has three sections. `prepare` computes what needs only the parameters, once a batch; `stage` what
needs the temperature too, once for all the calls that a kernel makes at it; and `run` the rest.

A kernel has six. After `prepare`, `steady` computes what no pass changes, `start` the first state, `test`
whether a point is done, `results` the outputs, and `update` the next state.
"""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tieline.kernels.graph import SHARED, Graph, Node
from tieline.kernels.schedule import interleaved

# A place is 8 times an index, plus the array that it lies in.
KEPT, SCRATCH, X, Y, CONSTANT = range(5)

# Each is a b + c. The two lowest bits of its number say whether a and c are negated.
ARITHMETIC = {"fma": 0, "fnma": 1, "fms": 2, "mul": 4, "neg": 5, "sub": 6, "add": 8, "move": 12}
FUNCTIONS = (
    *("sqrt", "exp", "log", "log1p", "expm1", "erf", "fabs", "sign"),
    *("sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "asinh", "acosh", "atanh"),
)
PAIR_FUNCTIONS = ("pow", "fmin", "fmax", "copysign")
_OTHERS = (
    "shared",
    "stage",
    "call",
    "div",
    "lt",
    "le",
    "eq",
    "ne",
    "not",
    "and",
    "or",
    "if_else_zero",
    "select",
)
OPERATIONS = ARITHMETIC | {op: 16 + k for k, op in enumerate((*_OTHERS, *FUNCTIONS, *PAIR_FUNCTIONS))}


class Program(NamedTuple):
    code: NDArray[np.int32]  # a row (operation, to, a, b, c) for each step
    bounds: NDArray[np.int32]  # of the sections in the code
    constants: NDArray[np.float64]
    memory: NDArray[np.int32]  # how many places are kept, and how many are scratch
    callees: NDArray[np.int32]  # the number of the routine behind each of a kernel's frames

    def to_bytes(self) -> bytes:
        sizes = np.array([array.nbytes for array in self], np.int64)
        return b"".join(array.tobytes() for array in (sizes, *self))

    @classmethod
    def from_bytes(cls, content: bytes) -> "Program":
        sizes = np.frombuffer(content, np.int64, len(cls._fields))
        ends = list(accumulate(sizes.tolist(), initial=sizes.nbytes))
        code, bounds, constants, memory, callees = (content[start:end] for start, end in pairwise(ends))
        return cls(
            np.frombuffer(code, np.int32).reshape(-1, 5),
            np.frombuffer(bounds, np.int32),
            np.frombuffer(constants),
            np.frombuffer(memory, np.int32),
            np.frombuffer(callees, np.int32),
        )


class _Section(NamedTuple):
    nodes: list[int]  # that it computes, in order
    outputs: Sequence[int] = ()  # that it writes to y


class _Assembler:
    def __init__(self, graph: Graph, inputs: dict[int, int], sections: Sequence[_Section]) -> None:
        """`inputs` has the place of each input that is read from x."""
        self.nodes, self.places = graph.nodes, dict(inputs)
        self.kept = self.scratch = 0
        self.constants: dict[str, int] = {}
        self.blocks: dict[int, tuple[int, int]] = {}  # the places of a call's arguments and results
        self.one, self.zero = self.constant(1.0), self.constant(-0.0)  # these leave any number as it is
        sections = [_Section(self._steps(nodes), outputs) for nodes, outputs in sections]
        for nodes, outputs in sections:
            read = {operand for index in nodes for operand in self.nodes[index].operands}.union(outputs)
            for index in sorted(read.difference(nodes, self.places)):
                self.places[index] = self.keep(1)
        self.sections = [self._code(section) for section in sections]

    def keep(self, count: int) -> int:
        self.kept += count
        return 8 * (self.kept - count) + KEPT

    def constant(self, value: float) -> int:
        return 8 * self.constants.setdefault(repr(value), len(self.constants)) + CONSTANT

    def _steps(self, nodes: list[int]) -> list[int]:
        """The nodes that take a step. The others get their places."""
        steps = []
        for index in nodes:
            op, operands, data = self.nodes[index]
            if op == "const":
                self.places[index] = self.constant(data)
            elif op == "result":
                self.places[index] = self.blocks[operands[0]][1] + 8 * data
            elif op != "input" or index not in self.places:
                steps.append(index)
                if op == "call" and index not in self.blocks:
                    self.blocks[index] = self.keep(len(operands) - 1), self.keep(data[1])
        return steps

    def _step(self, node: Node, to: int, places: list[int]) -> tuple[int, int, int, int, int]:
        op, (a, b, c) = node.op, (*places, 0, 0, 0)[:3]
        if op == "input":
            op, a = "shared", node.data[1]
        elif op in ("add", "sub"):
            b, c = self.one, b
        elif op == "twice":
            op, b, c = "add", self.one, a
        elif op in ("mul", "sq"):
            op, b, c = "mul", places[-1], self.zero
        elif op in ("neg", "assign"):
            op, b, c = op.replace("assign", "move"), self.one, self.zero
        elif op == "inv":
            op, a, b = "div", self.one, a
        elif op == "constpow":
            op = "pow"
        return OPERATIONS[op], to, a, b, c

    def _moves(self, nodes: Sequence[int], first: int, places: dict[int, int]) -> list[tuple[int, ...]]:
        """The steps that bring nodes to the places from `first` on, unless they were computed there."""
        pairs = ((first + 8 * k, places[index]) for k, index in enumerate(nodes))
        return [(OPERATIONS["move"], to, at, self.one, self.zero) for to, at in pairs if to != at]

    def _code(self, section: _Section) -> list[tuple[int, ...]]:
        places = {index: 8 * k + Y for k, index in enumerate(section.outputs)}
        for call in (index for index in section.nodes if index in self.blocks):
            arguments = self.nodes[call].operands[1:]
            places |= {index: self.blocks[call][0] + 8 * k for k, index in enumerate(arguments)}
        places |= self.places
        last_use = {operand: index for index in section.nodes for operand in self.nodes[index].operands}
        code: list[tuple[int, ...]] = []
        free, used = list[int](), 0
        for index in section.nodes:
            node = self.nodes[index]
            if node.op == "stage":
                code.append((OPERATIONS["stage"], 0, places[node.operands[0]], node.data, 0))
            elif node.op == "call":
                given, results = self.blocks[index]
                code += self._moves(node.operands[1:], given, places)
                code.append((OPERATIONS["call"], results, given, node.data[0], 0))
            else:
                if index not in places:
                    places[index], used = (free.pop(), used) if free else (8 * used + SCRATCH, used + 1)
                code.append(self._step(node, places[index], [places[k] for k in node.operands]))
            for operand in set(node.operands):
                if last_use[operand] == index and places.get(operand, KEPT) & 7 == SCRATCH:
                    free.append(places[operand])
        self.scratch = max(self.scratch, used)
        return code + self._moves(section.outputs, Y, places)

    def program(self, callees: Sequence[int] = ()) -> Program:
        return Program(
            np.array([step for code in self.sections for step in code], np.int32).reshape(-1, 5),
            np.array([0, *accumulate(map(len, self.sections))], np.int32),
            np.array(list(map(float, self.constants))),
            np.array([self.kept, self.scratch], np.int32),
            np.array(callees, np.int32),
        )


def _inputs(graph: Graph, offsets: dict[int, int]) -> dict[int, int]:
    """The places of the inputs whose arguments lie in x, from these offsets on."""
    inputs = ((index, *node.data) for index, node in enumerate(graph.nodes) if node.op == "input")
    return {index: 8 * (offsets[at] + element) + X for index, at, element in inputs if at in offsets}


def _routine_graph(function: Any) -> tuple[Graph, dict[int, int]]:
    """Its final operations, and the section of each."""
    graph = Graph.of(function)
    (outputs,) = graph.outputs
    stages = graph.stages(outputs, lambda argument, element: 0 if argument == 0 else 1 + (element > 0))
    # What is computed once a batch is left alone, so that all routines of a model get the same numbers there.
    graph.share_reciprocals(stages, 1)
    graph.fuse(outputs, stages, 1)
    return graph, stages


def of_routine(function: Any) -> Program:
    """For a function of (shared, arguments), whose first argument is the temperature."""
    graph, stages = _routine_graph(function)
    (outputs,) = graph.outputs
    order = graph.order(outputs)
    prepare, stage, run = ([index for index in order if stages[index] == k] for k in range(3))
    sections = [_Section(prepare), _Section(stage), _Section(run, outputs)]
    return _Assembler(graph, _inputs(graph, {1: 0}), sections).program()


def _link(graph: Graph, function: Any, routines: Sequence[int], arguments: Sequence[list[int]]) -> list[int]:
    """Put calls in place of the inputs that stand for their results. Returns the routine of each frame."""
    frames: dict[tuple[int, int], tuple[int, int]] = {}  # by routine and temperature: its number and stage
    calls = []
    for number, (routine, operands) in enumerate(zip(routines, arguments, strict=True)):
        if (key := (routine, operands[0])) not in frames:
            frames[key] = len(frames), graph.add(Node("stage", (operands[0],), len(frames)))
        frame, stage = frames[key]
        calls.append(graph.add(Node("call", (stage, *operands), (frame, function.nnz_in(number + 2)))))
    for index, node in enumerate(graph.nodes):
        if node.op == "input" and node.data[0] >= 2:
            graph.nodes[index] = Node("result", (calls[node.data[0] - 2],), node.data[1])
    return [routine for routine, _ in frames]


def _kernel_graph(function: Any, routines: Sequence[int]) -> tuple[Graph, dict[int, int], list[int]]:
    """Its final operations, whether each changes from pass to pass, and the routine of each frame."""
    graph = Graph.of(function)
    initial, following, done, outputs, *arguments = graph.outputs
    callees = _link(graph, function, routines, arguments)
    graph.outputs = [initial, following, done, outputs]
    roots = [*done, *following, *outputs, *initial]
    stages = graph.stages(roots, lambda argument, _: argument)
    graph.share_reciprocals(stages)
    graph.fuse(roots, stages)
    return graph, stages, callees


def _loop(graph: Graph, stages: dict[int, int]) -> list[_Section]:
    initial, following, done, outputs = graph.outputs
    prepare = [index for index, stage in stages.items() if stage == SHARED]
    steady = [index for index in graph.order([*done, *following], prepare) if stages[index] == 0]
    known = prepare + steady
    test = graph.order(done, known)
    return [
        _Section(prepare),
        _Section(steady),
        _Section(graph.order(initial, known), initial),
        _Section(test, done),
        _Section(graph.order(outputs, known + test), outputs),
        _Section(graph.order(following, known + test), following),
    ]


def of_kernel(function: Any, routines: Sequence[int]) -> Program:
    """For a function of (inputs, state, *results of calls), with the number of the routine behind each call.

    The function gives (initial state, next state, done, outputs, *arguments of calls).
    """
    graph, stages, callees = _kernel_graph(function, routines)
    inputs = _inputs(graph, {0: 0, 1: function.nnz_in(0)})
    return _Assembler(graph, inputs, _loop(graph, stages)).program(callees)


def of_joined(function: Any, routines: Sequence[int], functions: Sequence[Any]) -> Program:
    """`of_kernel` with the routines' own functions in place of the calls. It rounds just as they do."""
    kernel, _, callees = _kernel_graph(function, routines)
    graphs = [_routine_graph(one)[0] for one in functions]
    graph = kernel.joined([graphs[number] for number in callees])
    stages = graph.stages([k for part in graph.outputs for k in part], lambda argument, _: argument, SHARED)
    sections = [_Section(interleaved(graph, nodes), outputs) for nodes, outputs in _loop(graph, stages)]
    return _Assembler(graph, _inputs(graph, {0: 0, 1: function.nnz_in(0)}), sections).program()
