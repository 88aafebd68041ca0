import ast

from systems import ROOT

PACKAGE = ROOT / "src/tieline"
LAYERS = [
    "errors",
    "quantities",
    "console",
    "substances",
    "reading",
    "data",
    "plots",
    "kernels",
    "models",
    "equilibrium",
    "api",
    "measurements",
    "fitting",
    "checks",
    "report",
    "tasks",
    "studies",
    "campaigns",
    "cli",
]
BELOW_DATA = ("kernels", "models", "equilibrium")


def imported(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def test_imports_run_one_way():
    for path in PACKAGE.glob("*/**/*.py"):
        layer = path.relative_to(PACKAGE).parts[0]
        for name in imported(path):
            top, _, rest = name.partition(".")
            if top == "tieline" and (other := rest.partition(".")[0]) in LAYERS:
                assert LAYERS.index(other) <= LAYERS.index(layer), f"{path} imports {name}"
                assert other not in ("substances", "reading") or layer not in BELOW_DATA, (
                    f"{path} imports {name}"
                )
            assert top not in ("teqp", "feos", "yaeos", "thermopack"), f"{path} needs an oracle"


def test_solvers_know_no_model():
    allowed = (
        "tieline.models.base.R",
        "tieline.models.routines.has_gas",
        "tieline.models.routines.MANY",
        "tieline.models.routines.has_two_wells",
    )
    names = [name for path in (PACKAGE / "equilibrium").rglob("*.py") for name in imported(path)]
    assert {name for name in names if name.startswith("tieline.models")} <= set(allowed)
