"""Options of the command line, turned into what the library takes."""

from argparse import Namespace
from typing import TYPE_CHECKING, Any

from tieline.cli.arguments import parser
from tieline.errors import InputError

if TYPE_CHECKING:
    from tieline.reading.table import Table

_FLAGS = {
    "search": "global",
    "phase_check": "no-phase-check",
    "data_checks": "no-data-checks",
    "ucep_below_K": "ucep-below",
    "stability": "no-stability",
}


def _number(text: str, option: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise InputError(f'{option}: "{text}" is not a number.') from None


def _given(arguments: Namespace, *names: str) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(arguments, name, None)) not in (None, [])}


def refuse_others(arguments: Namespace, reason: str, *allowed: str) -> None:
    """An option that would be ignored is an error."""
    defaults = vars(parser().parse_args([arguments.command, "--", arguments.file]))
    for name, value in vars(arguments).items():
        if value != defaults[name] and name not in (*allowed, "quiet"):
            flag = _FLAGS.get(name, name.replace("_", "-"))
            raise InputError(f"--{flag} cannot be used here: {reason}.", arguments.file)


def reading(arguments: Namespace) -> dict[str, Any]:
    pairs = {
        "units": dict(arguments.unit),
        "columns": dict(arguments.column),
        "where": dict(arguments.where),
        "given": dict(arguments.given),
        "molar_masses": {name: _number(grams, "--molar-mass") for name, grams in arguments.molar_mass},
    }
    plain = ("components", "sheet", "hidden", "encoding", "decimal", "missing", "headings", "property")
    return _given(arguments, *plain) | {name: entries for name, entries in pairs.items() if entries}


def table(
    arguments: Namespace, components: list[str] | None, molar_masses: dict[str, float] | None = None
) -> "Table":
    from tieline.reading.documents import Document, validate
    from tieline.reading.reader import ReadOptions, read_table

    chosen: dict[str, Any] = reading(arguments) | {"components": components or []}
    chosen["molar_masses"] = (molar_masses or {}) | chosen.get("molar_masses", {})
    return read_table(arguments.file, validate(ReadOptions, Document(chosen)))


def record(arguments: Namespace) -> dict[str, Any]:
    """How the data are read, and what is said of them."""
    exclude: dict[int | str, str] = {}
    for place, reason in arguments.exclude:
        if not place.rpartition(":")[2].isdecimal():
            raise InputError(f'--exclude: "{place}" is not the number of a line, or FILE:LINE.')
        exclude[int(place) if place.isdecimal() else place] = reason
    return {
        "read": reading(arguments),
        "exclude": exclude,
        "kind": arguments.kind,
        "citation": arguments.citation,
    }


def settings(arguments: Namespace) -> dict[str, Any]:
    plain = (
        "by",
        "calculate",
        "objective",
        "loss",
        "loss_scale",
        "starts",
        "search",
        "seed",
        "profile",
        "bands",
        "phase_check",
        "data_checks",
        "stability",
        "miscible",
        "scale_to_ends",
    )
    chosen = _given(arguments, *plain) | {
        "weights": {key: _number(value, "--weight") for key, value in arguments.weight},
        "source_weights": {key: _number(value, "--source-weight") for key, value in arguments.source_weight},
        "uncertainty": {
            key: value if "%" in value else _number(value, "--uncertainty")
            for key, value in arguments.uncertainty
        },
    }
    if extra := _given(arguments, "bootstrap", "bootstrap_by"):
        keys = {"bootstrap": "samples", "bootstrap_by": "by"}
        chosen["bootstrap"] = {keys[option]: value for option, value in extra.items()}
    if extra := _given(arguments, "pressure_maximum"):
        chosen["pressure_maximum"] = {"P_MPa": extra["pressure_maximum"]}
    return chosen | _given(arguments, "ucep_below_K")


def components(arguments: Namespace, otherwise: str = ", or --model FILE") -> list[str]:
    """Those named, or else those of a ThermoML file."""
    from tieline.reading.files import read_bytes
    from tieline.reading.thermoml import archive_file

    if arguments.components:
        return arguments.components
    if archive_file.is_xml(read_bytes(arguments.file)):
        return table(arguments, None).components
    raise InputError(
        "the components are not named.", arguments.file, hint=f"Add --components A B{otherwise}."
    )


def _place(owner: str, names: list[str], option: str) -> int:
    for i, name in enumerate(names):
        if owner.lower() in (name.lower(), str(i + 1)):
            return i
    raise InputError(f'{option}: "{owner}" is not one of the components, or the number of one.')


def model(arguments: Namespace) -> str | dict[str, Any]:
    words = _given(arguments, "eos", "alpha", "mixing", "activity", "vapour", "parameters_from")
    if arguments.best:
        if others := [
            *words,
            *_given(arguments, "model", "sites", "antoine", "henry", "free", "set", "bounds"),
        ]:
            flag = others[0].replace("_", "-")
            raise InputError(f"--{flag} cannot be used with --best, which chooses the model itself.")
        return {"components": components(arguments, "")}
    if arguments.model:
        if names := [*words, *_given(arguments, "sites", "antoine", "henry", "components")]:
            flags = " and ".join(f"--{name.replace('_', '-')}" for name in names)
            raise InputError(f"{flags} cannot be used with --model, whose file says it.")
        return arguments.model
    names = components(arguments)
    if "activity" in words and not words.keys() & {"eos", "alpha", "mixing"}:
        words["eos"] = "gamma-phi"
    if "eos" not in words and "parameters_from" not in words:
        raise InputError(
            "no equation of state is named.",
            hint="Add --eos pr or --activity nrtl, for example, or --model FILE, or --best.",
        )
    if arguments.sites and len(arguments.sites) != len(names):
        raise InputError(f"--sites needs a scheme for each of the {len(names)} components.")
    keys = {name.partition("[")[0] for name in arguments.free or ()}
    if words.get("eos", "").lower() in ("pr", "srk", "vdw"):
        from tieline.api.shorthand import usual_mixing

        # These parameters belong to one part only, so naming them chooses it.
        implied = {}
        if keys & {"c1", "c2", "c3"} or (len(names) == 1 and not keys):
            implied["alpha"] = "mathias-copeman"
        if "activity" in words or keys & {"g12", "g21"}:
            implied["mixing"] = usual_mixing(words.get("activity", "nrtl"))
        words = implied | words
    sites = arguments.sites or [None] * len(names)
    listed: list[dict[str, Any]] = [
        {"name": name} | ({"sites": scheme} if scheme else {})
        for name, scheme in zip(names, sites, strict=True)
    ]
    for owner, numbers in arguments.antoine:
        constants = [_number(text, "--antoine") for text in numbers.split(",")]
        listed[_place(owner, names, "--antoine")]["antoine"] = constants
    for owner in arguments.henry or ():
        listed[_place(owner, names, "--henry")]["vapour_pressure"] = "henry"
    return words | {
        "components": listed,
        "parameters": {key: _number(value, "--set") for key, value in arguments.set},
    }


def free_and_fixed(
    arguments: Namespace, source: str | dict[str, Any]
) -> tuple[dict[str, Any], dict[str, float]]:
    from tieline.api.loading import as_document, usual_free

    values = {key: _number(value, "--set") for key, value in arguments.set}
    names = [word for name in arguments.free or () for word in name.split(",") if word]
    free: dict[str, Any] = {name: {} for name in names or usual_free(as_document(source))}
    for name, limits in arguments.bounds:
        if name not in free or limits.count(":") != 1:
            raise InputError(f"--bounds {name}={limits} should name a free parameter, as in k12=0:0.2.")
        ends = zip(("min", "max"), limits.split(":"), strict=True)
        free[name] |= {end: _number(text, "--bounds") for end, text in ends if text}
    for name in values.keys() & free.keys():
        free[name]["start"] = values.pop(name)
    return free, values
