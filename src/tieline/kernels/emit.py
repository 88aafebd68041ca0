"""C source, on the vector types of `prelude.h`: for the runtime, and in place of a program's bytecode."""

from itertools import accumulate, groupby, pairwise
from pathlib import Path

from tieline.kernels.program import (
    ARITHMETIC,
    CONSTANT,
    FUNCTIONS,
    OPERATIONS,
    PAIR_FUNCTIONS,
    SCRATCH,
    Program,
)
from tieline.kernels.schedule import cost

# A compiler's time grows faster than the length of a function, so long ones are cut into pieces.
_PIECE = 600
# A processor looks only a few dozen instructions ahead. So with several ways, each piece is a loop over
# them, and so short that one way can start while another still waits for its results.
_LOOP = 40
_ARRAYS = ("w", "t", "x", "y")
_NAMES = {number: op for op, number in OPERATIONS.items()}

# In these, a, b and c are the operands as numbers, and A and B as masks.
_NUMBERS = {
    "fma": "vfma({a}, {b}, {c})",
    "fnma": "vfma(-{a}, {b}, {c})",
    "fms": "vfma({a}, {b}, -{c})",
    "mul": "{a} * {b}",
    "neg": "-{a}",
    "sub": "{a} - {c}",
    "add": "{a} + {c}",
    "move": "{a}",
    "div": "{a} / {b}",
    "if_else_zero": "(v)({A} & (m){b})",
    "select": "pick({A}, {b}, {c})",
    **{name: f"v{name}({{a}})" for name in FUNCTIONS},
    **{name: f"v{name}({{a}}, {{b}})" for name in PAIR_FUNCTIONS},
}
_MASKS = {
    "lt": "(m)({a} < {b})",
    "le": "(m)({a} <= {b})",
    "eq": "(m)({a} == {b})",
    "ne": "(m)({a} != {b})",
    "not": "~{A}",
    "and": "{A} & {B}",
    "or": "{A} | {B}",
}
_FORMS = _NUMBERS | _MASKS
# Which of a step's a, b and c are places that it reads.
_READS = {
    op: [k for k, name in enumerate("abc") if f"{{{name}}}" in form.lower()] for op, form in _FORMS.items()
}
_READS |= {"shared": [], "stage": [0], "call": []}


def runtime() -> str:
    operands = {name: f"AT(s->{name})" for name in "abc"}
    operands |= {name.upper(): f"(m)({value} != 0)" for name, value in operands.items()}
    forms = {op: f"number_of({form})" if op in _MASKS else form for op, form in _FORMS.items()}
    cases = [
        f"case {OPERATIONS[op]}: AT(s->to) = {form.format(**operands)}; break;"
        for op, form in forms.items()
        if op not in ARITHMETIC
    ]
    numbers = [f"OP_{op} = {OPERATIONS[op]}" for op in ("shared", "stage", "call")]
    return (
        f"enum {{ ARITHMETIC = {max(ARITHMETIC.values()) + 1}, {', '.join(numbers)} }};\n"
        f"#define CASES {' '.join(cases)}\n" + Path(__file__).with_name("runtime.c").read_text()
    )


def _literal(value: float) -> str:
    special = {"nan": '__builtin_nan("")', "inf": "__builtin_inf()", "-inf": "-__builtin_inf()"}
    return f"K({special.get(repr(value), repr(value))})"


def _row(place: int) -> str:
    return f"{_ARRAYS[place & 7]}[{place >> 3}]"


class _Piece:
    """Straight-line code for way h. What it computes lives in variables, and is stored if others need it."""

    def __init__(self, constants: list[float], masks: set[int]) -> None:
        """`masks` are the places that hold one. Only the scratch stores a mask as such, not as a number."""
        self.constants, self.masks = constants, masks
        self.variables: dict[int, str] = {}  # by place
        self.lines: list[str] = []

    def stored(self, place: int) -> str:
        return _literal(self.constants[place >> 3]) if place & 7 == CONSTANT else f"{_row(place)}.way[h]"

    def number(self, place: int) -> str:
        name = self.variables.get(place) or self.stored(place)
        return f"number_of((m){name})" if place in self.masks else name

    def mask(self, place: int) -> str:
        name = self.variables.get(place) or self.stored(place)
        return f"(m){name}" if place in self.masks else f"(m)({name} != 0)"

    def add(self, step: list[int], handed_on: bool) -> None:
        op, (to, *operands) = _NAMES[step[0]], step[1:]
        a, b, _ = operands
        if op == "stage":
            self.lines.append(f"enter(f->callees + {b}, STAGE, &(row){{{{{self.number(a)}}}}}, 0);")
        elif op == "call":
            self.lines.append(f"enter(f->callees + {b}, RUN, &{_row(a)}, &{_row(to)});")
        else:
            values = {"abc"[k]: self.number(operands[k]) for k in _READS[op]}
            values |= {"ABC"[k]: self.mask(operands[k]) for k in _READS[op]}
            value = f"K(((const double *)x)[{a}])" if op == "shared" else _FORMS[op].format(**values)
            kind = "m" if op in _MASKS else "v"
            self.variables[to] = f"{kind}{len(self.lines)}"
            self.lines.append(f"{kind} {self.variables[to]} = {value};")
            (self.masks.add if op in _MASKS else self.masks.discard)(to)
            if to & 7 != SCRATCH:
                self.lines.append(f"{self.stored(to)} = {self.number(to)};")
            elif handed_on:
                self.lines.append(f"{self.stored(to)} = (v){self.variables[to]};")


def _handed_on(steps: list[list[int]], piece_of: list[int]) -> set[int]:
    """The steps whose results a later piece reads."""
    writers: dict[int, int] = {}
    found = set()
    for k, (op, to, *operands) in enumerate(steps):
        for operand in _READS[_NAMES[op]]:
            if piece_of[writer := writers.get(operands[operand], k)] < piece_of[k]:
                found.add(writer)
        writers[to] = k
    return found


def _section(name: str, steps: list[list[int]], program: Program, ways: int) -> str:
    if ways == 1:
        piece_of = [k // _PIECE for k in range(len(steps))]
    else:
        piece_of = [length // _LOOP for length in accumulate(cost(_NAMES[op]) for op, *_ in steps)]
    handed_on = _handed_on(steps, piece_of)
    kind = "static __attribute__((noinline))" if ways == 1 and len(steps) > _PIECE else "INLINE"
    loop = "const int h = 0;" if ways == 1 else '_Pragma("GCC unroll 1") for (long h = 0; h < WAYS; h++)'
    parameters = "const frame *f, row *restrict w, row *restrict t, const row *restrict x, row *restrict y"
    source, calls, masks = "", "", set[int]()
    for number, members in groupby(range(len(steps)), piece_of.__getitem__):
        piece = _Piece(program.constants.tolist(), masks)
        for k in members:
            piece.add(steps[k], k in handed_on)
        masks = {place for place in masks if place & 7 == SCRATCH}
        source += (
            f"{kind} void {name}_{number}({parameters}) {{ {loop} {{\n" + "\n".join(piece.lines) + "\n} }\n"
        )
        calls += f"{name}_{number}(f, f->w, f->w + {program.memory[0]}, x, y); "
    return source + f"void {name}(const frame *f, int number, const row *x, row *y) {{ {calls}}}\n"


def sections(program: Program, ways: int) -> str:
    """The functions section0, section1 and so on. They round exactly as the bytecode does.

    A program that calls routines can have only one way.
    """
    bounds = enumerate(pairwise(program.bounds))
    return "".join(_section(f"section{k}", program.code[a:b].tolist(), program, ways) for k, (a, b) in bounds)
