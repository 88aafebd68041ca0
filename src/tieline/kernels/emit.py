"""C source, on the vector types of `prelude.h`: for the runtime, and in place of a program's bytecode."""

from itertools import pairwise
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

# A compiler's time grows faster than the length of a function, so long ones are cut into pieces.
_PIECE = 600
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


class _Piece:
    """Straight-line code. What it computes lives in variables, and is stored only if others need it."""

    def __init__(self, constants: list[float]) -> None:
        self.constants = constants
        self.variables: dict[int, str] = {}  # by place; the name of a mask starts with m
        self.lines: list[str] = []

    def stored(self, place: int) -> str:
        array, index = place & 7, place >> 3
        return _literal(self.constants[index]) if array == CONSTANT else f"{_ARRAYS[array]}[{index}]"

    def number(self, place: int) -> str:
        name = self.variables.get(place) or self.stored(place)
        return f"number_of({name})" if name[0] == "m" else name

    def mask(self, place: int) -> str:
        name = self.variables.get(place, "v")
        return name if name[0] == "m" else f"(m)({self.number(place)} != 0)"

    def add(self, step: list[int], store: bool) -> None:
        op, (to, *operands) = _NAMES[step[0]], step[1:]
        a, b, _ = operands
        if op == "stage":
            self.lines.append(f"enter(f->callees + {b}, STAGE, (const v[]){{{self.number(a)}}}, 0);")
        elif op == "call":
            self.lines.append(f"enter(f->callees + {b}, RUN, &{self.stored(a)}, &{self.stored(to)});")
        else:
            values = {"abc"[k]: self.number(operands[k]) for k in _READS[op]}
            values |= {"ABC"[k]: self.mask(operands[k]) for k in _READS[op]}
            value = f"K(((const double *)x)[{a}])" if op == "shared" else _FORMS[op].format(**values)
            kind = "m" if op in _MASKS else "v"
            self.variables[to] = f"{kind}{len(self.lines)}"
            self.lines.append(f"{kind} {self.variables[to]} = {value};")
            if store:
                self.lines.append(f"{self.stored(to)} = {self.number(to)};")


def _handed_on(steps: list[list[int]]) -> set[int]:
    """The steps whose results a later piece reads."""
    writers: dict[int, int] = {}
    found = set()
    for k, (op, to, *operands) in enumerate(steps):
        for operand in _READS[_NAMES[op]]:
            if (writer := writers.get(operands[operand], k)) // _PIECE < k // _PIECE:
                found.add(writer)
        writers[to] = k
    return found


def _section(name: str, steps: list[list[int]], program: Program) -> str:
    handed_on, starts = _handed_on(steps), range(0, len(steps), _PIECE)
    kind = "static __attribute__((noinline))" if len(starts) > 1 else "INLINE"
    parameters = "const frame *f, v *restrict w, v *restrict t, const v *restrict x, v *restrict y"
    source = ""
    for start in starts:
        piece = _Piece(program.constants.tolist())
        for k, step in enumerate(steps[start : start + _PIECE], start):
            piece.add(step, step[1] & 7 != SCRATCH or k in handed_on)
        source += f"{kind} void {name}_{start}({parameters}) {{\n" + "\n".join(piece.lines) + "\n}\n"
    calls = " ".join(f"{name}_{start}(f, f->w, f->w + {program.memory[0]}, x, y);" for start in starts)
    return source + f"void {name}(const frame *f, int number, const v *x, v *y) {{ {calls} }}\n"


def sections(program: Program) -> str:
    """The functions section0, section1 and so on. They round exactly as the bytecode does."""
    bounds = enumerate(pairwise(program.bounds))
    return "".join(_section(f"section{k}", program.code[a:b].tolist(), program) for k, (a, b) in bounds)
