"""The commands, their options and their help."""

import argparse
import sys
from typing import Any, NoReturn

from tieline import __version__
from tieline.measurements.registry import KINDS
from tieline.quantities import BY_NAME
from tieline.reading.thermoml import kinds as thermoml_kinds

_EXAMPLES = {
    "read": ["tieline read mydata.xlsx --sheet 2", "tieline read pasted.txt --unit P=bar --decimal comma"],
    "predict": [
        "tieline predict model.yaml bubble-p points.csv",
        "tieline predict argon.yaml joule-thomson points.csv --convention reference",
    ],
    "diagram": [
        "tieline diagram model.yaml -o diagram",
        "tieline diagram gas.yaml --envelope 0.9 0.07 0.03 -o envelope",
        "tieline diagram ternary.yaml --T 298.15 -o triangle",
    ],
    "fit": [
        'tieline fit mydata.xlsx --components CO2 "ethyl acetate" --eos pr --free k12 l12',
        "tieline fit mydata.csv --components ethanol water --eos pr --mixing mhv1 --activity nrtl",
        "tieline fit vle.csv lle.xlsx hE.csv --components water phenol --eos pr --activity nrtl",
        "tieline fit mydata.csv --components acetone water --best",
        "tieline fit saturation.csv --components ethanol --eos soft-saft --sites 2B",
        "tieline fit mydata.csv --components ethanol hexane --eos pc-saft --parameters-from handbooks",
        "tieline fit mydata.csv --model model.yaml --free k12 --profile --bootstrap 1000",
        "tieline fit config/studies/r134a_dmf.yaml --only nrtl",
    ],
    "assemble": [
        "tieline assemble ethanol_water_fit ethanol_toluene_fit -o mixture.yaml",
        "tieline assemble ethanol_water_fit chemsep --components water ethanol methanol -o mixture.yaml",
    ],
    "compare": [
        "tieline compare mydata.csv --components ethanol water --models pr:k12 pr:k12,l12 pr+mhv1+nrtl"
    ],
    "grade": ["tieline grade mydata_fit/model.yaml vle.csv enthalpies.csv"],
    "export": ["tieline export mydata_fit/model.yaml --to aspen dwsim -o simulator"],
    "fetch": ["tieline fetch 10.1021/je900440t"],
    "init": [
        "tieline init rebuild && cd rebuild && snakemake",
        "tieline init mine --data vle.csv --components R134a DMF",
    ],
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        print(f"{self.prog}: {message}\nSee `{self.prog} --help`.", file=sys.stderr)
        sys.exit(2)


def _pair(text: str) -> tuple[str, str]:
    key, equals, value = text.rpartition("=")
    if not (equals and key and value):
        raise argparse.ArgumentTypeError(f'"{text}" should be of the form NAME=VALUE')
    return key.strip(), value.strip()


def _pairs(group: Any, flag: str, metavar: str, help: str) -> None:
    group.add_argument(flag, type=_pair, nargs="+", action="extend", default=[], metavar=metavar, help=help)


def _reading(command: argparse.ArgumentParser, components: bool = True) -> None:
    group = command.add_argument_group("reading the data")
    if components:
        group.add_argument(
            "--components",
            nargs="+",
            metavar="NAME",
            help="in order: by name, formula, refrigerant number or CAS number",
        )
    group.add_argument("--sheet", help="a workbook's sheet, by name or number")
    group.add_argument("--hidden", choices=("read", "skip"), help="a sheet's hidden rows and columns")
    group.add_argument("--headings", nargs="+", metavar="T/K", help="one for each column, in order")
    group.add_argument("--missing", action="append", metavar="TEXT", help="what the file writes for no value")
    group.add_argument("--encoding", help="such as cp1252")
    group.add_argument(
        "--decimal", choices=("point", "comma", ".", ","), metavar="{point,comma}", help="the decimal mark"
    )
    for flag, metavar, help in (
        ("--unit", "P=bar", "the unit of a column that states none"),
        ("--column", "HEADING=T", "what a column is, or `ignore`"),
        ("--where", "HEADING=VALUE", "keep only these rows"),
        ("--given", "P=101.3kPa", "a condition that the file leaves out"),
        ("--molar-mass", "NAME=284.2", "in g/mol, in place of the looked-up one"),
    ):
        group.add_argument(flag, type=_pair, action="append", default=[], metavar=metavar, help=help)
    group.add_argument(
        "--property",
        choices=(*thermoml_kinds.KINDS, thermoml_kinds.ALL),
        metavar="KIND",
        help="which data of a ThermoML file: %(choices)s",
    )


def _fitting(command: argparse.ArgumentParser) -> None:
    command.add_argument("-o", "--output", metavar="DIR", help="the folder for the results")
    group = command.add_argument_group("the objective")
    group.add_argument(
        "--calculate",
        choices=KINDS,
        metavar="PROPERTY",
        help="such as bubble-t (default: from the data)",
    )
    group.add_argument("--objective", choices=("relative", "absolute", "uncertainty", "likelihood", "graded"))
    _pairs(
        group,
        "--weight",
        "y=0",
        f"the weight of a quantity ({', '.join(BY_NAME)}) or of a kind ({', '.join(KINDS)})",
    )
    _pairs(group, "--source-weight", "SOURCE=2", "the weight of a source")
    _pairs(group, "--uncertainty", "P=1%", "for rows that have none: a percentage, or in K, MPa and so on")
    group.add_argument(
        "--loss",
        choices=("linear", "soft-l1", "huber", "cauchy"),
        help="a robust loss makes outliers count less",
    )
    group.add_argument("--loss-scale", type=float, metavar="R", help="the residual at which it starts to")
    group.add_argument(
        "--no-stability",
        dest="stability",
        action="store_false",
        default=None,
        help="do not charge for a measured phase that the model would split",
    )
    group.add_argument(
        "--miscible",
        nargs=2,
        action="append",
        metavar="NAME",
        help="two components whose liquids must mix; may be repeated",
    )
    _pairs(
        group,
        "--exclude",
        "LINE=REASON",
        "leave a row out, as FILE:LINE if there are several; the report shows why",
    )
    group = command.add_argument_group("the search")
    group.add_argument("--starts", type=int, metavar="N", help="how many starting points to try")
    group.add_argument(
        "--global",
        dest="search",
        action="store_const",
        const="global",
        help="search the parameters' whole usual range",
    )
    group.add_argument("--seed", type=int, metavar="N")
    group = command.add_argument_group("the record")
    group.add_argument(
        "--kind",
        choices=("measured", "correlation", "reference-eos", "model"),
        default="measured",
        help="of the data",
    )
    group.add_argument("--citation", default="", help="of the data")
    _reading(command)


def _more_data(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "more", nargs="*", metavar="DATA", help="more measurements of the system, of any kinds"
    )


def _parameters_from(group: Any) -> None:
    group.add_argument(
        "--parameters-from",
        nargs="+",
        metavar="SOURCE",
        help="a fit's folder, a model file, a file of feos or Clapeyron.jl, handbooks, chemsep or e-ppr78",
    )


def _fit(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "file",
        metavar="DATA|STUDY",
        help="measurements (CSV, text, .xlsx, ThermoML), or a study file (.yaml)",
    )
    _more_data(command)
    group = command.add_argument_group("the model")
    group.add_argument(
        "--best",
        type=int,
        nargs="?",
        const=4,
        choices=(2, 4),
        help="for a binary: choose the model that grades best, with so many parameters (default 4)",
    )
    group.add_argument("--model", metavar="FILE", help="a model file, in place of --eos and its options")
    group.add_argument("--eos", help="pr, tc-pr, srk, psrk, geos, soft-saft, pc-saft, cpa, ...")
    group.add_argument(
        "--alpha", help="soave, pr78, matched (to the handbooks' vapour pressure), mathias-copeman or twu"
    )
    group.add_argument("--mixing", help="vdw, mhv1, psrk, huron-vidal, wong-sandler or residual")
    group.add_argument(
        "--activity",
        help="nrtl, wilson, uniquac, unifac or dortmund; with --eos, its mixing rule's, which may also be "
        "nrtl-hv or uniquac-residual",
    )
    group.add_argument("--vapour", help="over an activity model: ideal (default), virial, dimer or absent")
    group.add_argument("--henry", nargs="+", metavar="COMPONENT", help="gases that go by Henry's law")
    group.add_argument(
        "--scale-to-ends", action="store_true", default=None, help="scale vapour pressures to the pure rows"
    )
    _pairs(group, "--antoine", "COMPONENT=A,B,C", "a vapour pressure: log10(P/Pa) = A - B/(T/K + C)")
    group.add_argument(
        "--sites", nargs="+", metavar="SCHEME", help="for each component: none, 1A, 2B, 3B or 4C"
    )
    _parameters_from(group)
    group.add_argument(
        "--free", nargs="+", metavar="NAME", help="the parameters to fit (default: the model's usual ones)"
    )
    _pairs(group, "--set", "NAME=VALUE", "a parameter's fixed value, or its start if it is free")
    _pairs(group, "--bounds", "NAME=LOW:HIGH", "limits of a free parameter; either may be left out")
    group.add_argument("--by", choices=("isotherm", "source"), help="a separate fit for each")
    group.add_argument(
        "--pressure-maximum", type=float, metavar="MPa", help="a critical pressure maximum to match"
    )
    group.add_argument(
        "--ucep-below",
        dest="ucep_below_K",
        type=float,
        metavar="K",
        help="keep the upper critical end point below this",
    )
    _fitting(command)
    group = command.add_argument_group("uncertainty and checks")
    group.add_argument("--profile", action="store_true", default=None, help="profile-likelihood intervals")
    group.add_argument(
        "--bootstrap",
        type=int,
        nargs="?",
        const=1000,
        metavar="N",
        help="intervals from N refits (default 1000)",
    )
    group.add_argument("--bootstrap-by", choices=("point", "isotherm"))
    group.add_argument("--bands", action="store_true", default=None, help="confidence bands on the diagrams")
    group.add_argument(
        "--no-phase-check",
        dest="phase_check",
        action="store_false",
        default=None,
        help="skip the phase diagram",
    )
    group.add_argument(
        "--no-data-checks",
        dest="data_checks",
        action="store_false",
        default=None,
        help="skip the checks of the data",
    )
    group = command.add_argument_group("a study")
    group.add_argument("--only", nargs="+", default=[], metavar="STEP", help="run these, with what they need")
    group.add_argument("--literature", metavar="DIR", help="in place of TIELINE_LITERATURE")
    group.add_argument("--fetch", action="store_true", help="download the study's DOIs from NIST")


def parser() -> argparse.ArgumentParser:
    first = "\n".join(f"  {_EXAMPLES[name][0]}" for name in ("fit", "read", "predict", "init"))
    options: dict[str, Any] = {"formatter_class": argparse.RawDescriptionHelpFormatter, "allow_abbrev": False}
    top = _Parser(
        prog="tieline",
        description="Fit equations of state to measured data.",
        epilog=f"examples:\n{first}",
        **options,
    )
    top.add_argument("--version", action="version", version=f"tieline {__version__}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def add(name: str, summary: str) -> argparse.ArgumentParser:
        examples = "examples:\n" + "\n".join(f"  {example}" for example in _EXAMPLES[name])
        command = commands.add_parser(
            name, help=summary, description=summary[0].upper() + summary[1:] + ".", epilog=examples, **options
        )
        command.add_argument(
            "-q", "--quiet", action="store_true", help="print only warnings and errors as messages"
        )
        return command

    _fit(add("fit", "fit a model to data and write a report, or run a study"))

    command = add("compare", "rank models by their error on data that they were not fitted to")
    command.add_argument("file", metavar="DATA")
    _more_data(command)
    command.add_argument(
        "--models",
        nargs="+",
        required=True,
        metavar="MODEL[:FREE,...]",
        help="a model file, or words joined by +; then any free parameters after a colon",
    )
    _parameters_from(command)
    command.add_argument(
        "--hold-out",
        choices=("isotherm", "source", "point"),
        help="what is left out in turn (default: each isotherm or isobar, or each point of a single one)",
    )
    _fitting(command)

    command = add("grade", "print a binary model's marks out of 20, by the rules of Jaubert et al. (2020)")
    command.add_argument("model", metavar="MODEL")
    command.add_argument("file", metavar="DATA")
    _more_data(command)
    command.add_argument("--points", action="store_true", help="print each value's error instead, as CSV")
    _reading(command, components=False)

    command = add("read", "print a file as canonical CSV, and say what was understood")
    command.add_argument("file", metavar="FILE")
    command.add_argument("--list", action="store_true", help="list what a ThermoML file holds")
    _reading(command)

    command = add("predict", "print points with calculated columns and their status, as CSV")
    command.add_argument("model", metavar="MODEL")
    command.add_argument("calculate", choices=KINDS, metavar="PROPERTY", help=", ".join(KINDS))
    command.add_argument("file", metavar="POINTS")
    command.add_argument(
        "--branch",
        choices=("normal", "retrograde", "all"),
        default="normal",
        help="which of several dew or bubble points; `all` gives a row for each",
    )
    command.add_argument(
        "--convention",
        choices=("own", "own-density", "reference"),
        default="own",
        help="joule-thomson: take nothing, cp, or cp and the density from the reference equation",
    )
    _reading(command, components=False)

    command = add("assemble", "put a mixture's model together from fitted binaries")
    command.add_argument(
        "parts",
        nargs="+",
        metavar="PART",
        help="a fit's folder, a model file, chemsep or e-ppr78; the first wins",
    )
    command.add_argument("--components", nargs="+", metavar="NAME", help="default: all that the parts have")
    command.add_argument("-o", "--output", metavar="FILE", help="a new model file (default: print it)")

    command = add(
        "diagram", "print a binary's type and end points, a ternary's triangle or an envelope, as JSON"
    )
    command.add_argument("model", metavar="MODEL")
    command.add_argument("-o", "--output", metavar="DIR", help="a folder for the figure and its curves")
    command.add_argument(
        "--envelope", type=float, nargs="+", metavar="Z", help="the envelope of these mole fractions instead"
    )
    command.add_argument(
        "--T", type=float, metavar="K", help="the triangle of three components at this temperature"
    )
    command.add_argument("--P", type=float, metavar="MPa", help="and at this pressure (default: 1 atm)")
    command.add_argument("--T-min", type=float, metavar="K", help="the lowest temperature to search")

    command = add("export", "write a model's parameters for simulators and other libraries")
    command.add_argument("model", metavar="MODEL", help="a model file, or a fit's folder")
    command.add_argument(
        "--to",
        nargs="+",
        metavar="TOOL",
        help="aspen, dwsim, chemsep, thermo, coolprop, feos, clapeyron or teqp (default: all that can)",
    )
    command.add_argument("-o", "--output", metavar="DIR", help="the folder for the files")
    command.add_argument("--liquid-only", action="store_true", help="an activity model without its vapour")

    add("fetch", "download a ThermoML file from NIST into the cache, and print its path").add_argument(
        "doi", metavar="DOI"
    )
    command = add("init", "copy the workflow into a folder, with the five studies or one of your own")
    command.add_argument("folder", metavar="DIR")
    command.add_argument("--data", metavar="FILE", help="start a study of this table, in place of the five")
    command.add_argument("--components", nargs="+", metavar="NAME", help="its components, in order")
    command.add_argument(
        "--model", metavar="WORDS", help="its model, such as pr:k12,l12 or nrtl (default: pr)"
    )
    return top
