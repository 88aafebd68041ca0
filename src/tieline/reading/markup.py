"""XML to a tree, without namespaces or entities, and with the line of each element."""

from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from tieline.errors import InputError
from tieline.reading.files import TOO_LARGE_HINT

MAX_ELEMENTS = 1_000_000


def parse(text: str | bytes, what: str) -> tuple[Element, dict[Element, int]]:
    """The root, and the lines. `what` names the format in messages."""
    builder, parser = TreeBuilder(), expat.ParserCreate()
    lines: dict[Element, int] = {}

    def local(name: str) -> str:
        return name.rpartition(":")[2]

    def start(name: str, attributes: dict[str, str]) -> None:
        if len(lines) == MAX_ELEMENTS:
            cause = f"the file has more than {MAX_ELEMENTS:,} XML elements."
            raise InputError(cause, hint=TOO_LARGE_HINT)
        element = builder.start(local(name), {local(key): value for key, value in attributes.items()})
        lines[element] = parser.CurrentLineNumber

    def refuse_entity(*_: object) -> None:
        raise InputError(
            "the file defines XML entities, which are not allowed.", line=parser.CurrentLineNumber
        )

    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda name: builder.end(local(name))
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = refuse_entity
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        cause = f"this is not valid {what}: {expat.ErrorString(error.code)}."
        raise InputError(cause, line=error.lineno) from None
    return builder.close(), lines
