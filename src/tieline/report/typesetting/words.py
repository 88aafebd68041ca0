"""Plain text as LaTeX. Symbols are recognised and set as mathematics, and all else stays text."""

import re
import string
import unicodedata

from tieline import quantities
from tieline.report.typesetting.symbols import GREEK, SUBSCRIPTS, SUPERSCRIPTS, is_parameter, parameter_symbol

_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda "
    "mu nu xi pi rho sigma tau phi chi psi omega"
)
_CAPITALS = "Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
_SIGNS = "pm times le ge approx infty cdot to"
_MATH = {
    **{c: f"\\{name} " for c, name in zip("αβγδεζηθικλμνξπρστφχψω", _GREEK.split(), strict=True)},
    **{c: f"\\{name} " for c, name in zip("ΓΔΘΛΞΠΣΦΨΩ", _CAPITALS.split(), strict=True)},
    **{c: f"\\{name} " for c, name in zip("±×≤≥≈∞·→", _SIGNS.split(), strict=True)},
    **{"−": "-", "′": "'", "″": "''", "°": r"^\circ", "µ": r"\mu "},
}
_TEXT = {
    **{character: "\\" + character for character in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}", "*": "{*}"},
    **{"Å": r"\AA{}", "–": "--", "—": "---", "…": r"\dots{}", "‘": "`", "’": "'", "“": "``", "”": "''"},
    **{"ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "ł": r"\l{}", "Ł": r"\L{}", "æ": r"\ae{}", "ı": r"\i{}"},
    **{character: f"${math.strip()}$" for character, math in _MATH.items()},
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
_DIGITS = str.maketrans(SUBSCRIPTS + SUPERSCRIPTS, "0123456789" * 2 + "-")

_LOW, _HIGH = f"[{SUBSCRIPTS}]+(?:,[{SUBSCRIPTS}]+)?", f"[{SUPERSCRIPTS}]+"
_WORD = re.compile(r"[\w′″⁻]+(?:(?<=[₀-₉]),[₀-₉]+)?(?:/k\b)?(?:\^[\d.]*\d)?")
_SYMBOL = re.compile(
    rf"(?P<letters>[Δm]?[A-Za-zα-ωΛ]|RT)(?P<primes>[′″]?)(?P<high>{_HIGH})?(?P<low>{_LOW})?"
    r"(?P<label>c|r|a|p|B|HB|tr|min|max|sat|vap|calc|VLE)?(?P<over>/k)?(?:\^(?P<power>[\d.]+))?"
)
_LABELLED = re.compile(r"[TP][cr]|Zc|[Tv]B|T(?:min|max)|Psat|rc|xp|ΔHvap|QVLE|[α-ω].*|.*calc")
_COEFFICIENT = re.compile(
    r"(?:.*: )?(?:(?:Wagner|Antoine|DIPPR|Henry|dimer)[ \d-]*)?([A-HJL-Za-z])"
)  # not I or K
_NUMBER = re.compile(r"(?<![\w.)/-])(?P<sign>-?)(?P<digits>\d+\.?\d*)(?:e(?P<power>[-+]\d+))?(?![\w/-])")
# The letters that are symbols when they stand alone. K is the kelvin.
_IN_TEXT, _IN_FORMULAS = "TPxyDJQ", string.ascii_letters.replace("K", "")
_LONGEST_WORD = 24  # a longer one, such as a path, may break anywhere


def _character(character: str) -> str:
    if character in _TEXT:
        return _TEXT[character]
    if " " <= character <= "~":
        return character
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    return f"{{[}}U+{ord(character):04X}{{]}}"  # pdfLaTeX would stop at it


def escaped(text: str) -> str:
    parts = []
    for part in re.split(f"({_LOW}|{_HIGH})", text):
        if re.fullmatch(_LOW, part):
            parts.append(f"$_{{{part.translate(_DIGITS)}}}$")
        elif re.fullmatch(_HIGH, part):
            parts.append(f"$^{{{part.translate(_DIGITS)}}}$")
        else:
            parts += map(_character, part)
    return "".join(parts)


def _math(word: str, letters: str) -> str | None:
    """The word as a symbol, if it is one. Of the Latin letters, only these `letters` are on their own."""
    match = _SYMBOL.fullmatch(word)
    if not match or (match["label"] and not _LABELLED.fullmatch(word.removesuffix("/k"))):
        return None
    base, primes, high, low, label, over, power = (part or "" for part in match.groups())
    if base.isascii():
        is_formula = bool(low) and base.isupper() and base not in "ABGIV"  # N₂
        is_unit = bool(high) and not low and base != "R"  # m³
        is_word = base not in (*letters, "RT") and not (primes or low or high or label or power)
        if is_formula or is_unit or is_word or (len(base) == 2 and base != "RT"):
            return None
    above = high.translate(_DIGITS) or power or (rf"\mathrm{{{label}}}" if low and label else "")
    below = low.translate(_DIGITS) or (rf"\mathrm{{{label}}}" if label else "")
    scripts = (f"^{{{above}}}" if above else "") + (f"_{{{below}}}" if below else "")
    return "".join(_MATH.get(character, character) for character in base + primes).strip() + scripts + over


def _column(word: str) -> str | None:
    """A canonical column's name, such as `rho_liq_mol_m3`, as its symbol and unit."""
    measured = quantities.measured(word) or word
    if (quantity := quantities.find(measured)) is None:
        return None
    unit = quantity.dimension.typeset
    return (
        f"${quantity.symbol}$" + (", calculated" if measured != word else "") + (f" / {unit}" if unit else "")
    )


def _word(word: str, letters: str) -> str:
    if column := _column(word):
        return column
    if is_parameter(word):
        return line(parameter_symbol(word))
    if letters == _IN_FORMULAS:  # as in tau_ij or b_i
        name, _, index = word.partition("_")
        name = GREEK.get(name, name)
        if len(name) == 1 and re.fullmatch(r"\d+|[a-z]{1,2}", index):
            return f"${_MATH.get(name, name).strip()}_{{{index}}}$"
        word = word if index else name
    math = _math(word, letters)
    return escaped(word) if math is None else f"${math}$"


def _number(match: re.Match[str]) -> str:
    if match["power"]:
        return rf"${match['sign']}{match['digits']}\times10^{{{int(match['power'])}}}$"
    return ("$-$" if match["sign"] else "") + match["digits"]


def _words(text: str, letters: str) -> str:
    parts, done = [], 0
    for match in re.finditer(f"(?P<number>{_NUMBER.pattern})|{_WORD.pattern}", text):
        typeset = _number(match) if match["number"] else _word(match[0], letters)
        if text.startswith(("J mol", "J/"), match.start()):  # the joule, not Herington's J
            typeset = escaped(match[0])
        parts += [escaped(text[done : match.start()]), typeset]
        done = match.end()
    return "".join([*parts, escaped(text[done:])])


def may_break(word: str) -> bool:
    return len(word) > _LONGEST_WORD


def _breakable(word: str) -> str:
    return r"\allowbreak{}".join(escaped(word[k : k + 4]) for k in range(0, len(word), 4))


def line(text: str) -> str:
    """A cell, a heading or a caption. What follows " / " is a unit."""
    text = re.sub(r'"([^"]*)"', r"“\1”", " ".join(text.split()))
    if any(map(may_break, text.split())):
        return " ".join(_breakable(w) if may_break(w) else line(w) for w in text.split())
    quantity, slash, unit = text.rpartition(" / ")
    if all(map(_COEFFICIENT.fullmatch, text.split(", "))) and ", " in text:
        return ", ".join(map(line, text.split(", ")))
    if not slash or len(unit) > 20:
        quantity, slash, unit = text, "", ""
    lone = _COEFFICIENT.fullmatch(quantity)
    return _words(quantity, _IN_TEXT + (lone[1] if lone else "")) + slash + escaped(unit)


def formula(text: str) -> str:
    """A parameter's meaning, such as "NRTL energy: τ₁₂ = g₁₂ / RT"."""
    words, colon, equation = text.partition(": ") if ": " in text else ("", "", text)
    if "=" not in equation:
        return line(words) + colon + line(equation)
    equation = re.sub(r"(?<![A-Za-z])-|-(?![A-Za-z])", "−", equation)
    # "a" before a word is an article.
    pieces = re.split(r"(\ba(?= [a-z]{3}))", equation)
    return (
        line(words) + colon + "".join(p if k % 2 else _words(p, _IN_FORMULAS) for k, p in enumerate(pieces))
    )
