"""A model in one word, such as `nrtl`, `pr+mhv1+nrtl` or `srk:k12,l12`."""

from collections.abc import Sequence
from typing import Any

from tieline.errors import InputError, suggest
from tieline.models.activity import ACTIVITIES
from tieline.models.choices import Choices
from tieline.models.cubic.alpha import alphas
from tieline.models.cubic.forms import PENG_ROBINSON
from tieline.models.cubic.mixing import mixings
from tieline.models.gamma_phi.equation import LIQUIDS, VAPOURS
from tieline.models.registry import FAMILIES

MODEL_SUFFIXES = (".yaml", ".yml", ".json")  # these tell a file from words


def _parts() -> dict[str, str]:
    """For each word that may follow the equation's, the key of a model file that it belongs under."""
    rules = mixings(PENG_ROBINSON, Choices({}, [], InputError, str))
    tables = {"alpha": list(alphas(PENG_ROBINSON)), "mixing": list(rules), "activity": list(ACTIVITIES)}
    return {word: key for key, words in tables.items() for word in words}


def usual_mixing(activity: str) -> str:
    """The mixing rule that an activity model implies, where none is named."""
    return "huron-vidal" if activity.lower() == "nrtl-hv" else "mhv1"


def model_words(text: str) -> dict[str, Any]:
    """The keys of a model file that the words give, and `free` if parameters follow a colon.

    The equation, or an activity model on its own, comes first, and the rest in any order.
    """
    structure, colon, names = text.partition(":")
    eos, *others = (word.strip().lower() for word in structure.split("+"))
    if eos in LIQUIDS:
        eos, others = "gamma-phi", [eos, *others]
    if eos not in FAMILIES:
        raise InputError(
            f'"{text}" does not start with an equation of state.', hint=suggest(eos, [*FAMILIES, *LIQUIDS])
        )
    words: dict[str, Any] = {"eos": eos}
    is_gamma_phi = eos == "gamma-phi"
    parts = (
        dict.fromkeys(LIQUIDS, "activity") | dict.fromkeys(VAPOURS, "vapour") if is_gamma_phi else _parts()
    )
    kinds = (
        "an activity model or a vapour"
        if is_gamma_phi
        else "an alpha function, a mixing rule or an activity model"
    )
    for word in others:
        if word not in parts:
            cause = f'"{word}" in "{text}" is not {kinds}.'
            raise InputError(cause, hint=suggest(word, parts))
        if parts[word] in words:
            raise InputError(f'"{text}" has two words for {parts[word]}: {words[parts[word]]} and {word}.')
        words[parts[word]] = word
    if "activity" in words and eos not in ("psrk", "tc-pr") and not is_gamma_phi:
        words.setdefault("mixing", usual_mixing(words["activity"]))
    if colon:
        words["free"] = [name.strip() for name in names.split(",")]
        if not all(words["free"]):
            raise InputError(f'"{text}" lacks a parameter\'s name after its colon.', hint="Write pr:k12,l12.")
    return words


def named_model(text: object, components: Sequence[Any] | None) -> tuple[dict[str, Any], list[str] | None]:
    """The content of a model file, and the free parameters if the words name any."""
    if not isinstance(text, str) or text.lower().endswith(MODEL_SUFFIXES):
        raise InputError('components go only with a model in words, such as "nrtl" or "pr+mhv1+nrtl".')
    words = model_words(text)
    if not components:
        raise InputError(f'"{text}" needs the components to be named.')
    free = words.pop("free", None)
    return words | {"components": [components] if isinstance(components, str) else list(components)}, free
