"""YAML documents that remember their lines, and their validation against a schema."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar, get_args, get_origin

import pydantic
import yaml

from tieline.errors import InputError, suggest
from tieline.reading.decoding import tidy, unicode_encoding
from tieline.reading.files import AnyPath, read_bytes

MAX_BYTES = 1_000_000
MAX_DEPTH = 30

Keys = tuple[Any, ...]
Schema = TypeVar("Schema", bound=pydantic.BaseModel)

_Parser = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_STRING_TAGS = ("!", "tag:yaml.org,2002:str")
_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
_NON_FINITE = re.compile(r"[-+]?\.(?:inf|nan)", re.IGNORECASE)
_INTEGER = re.compile(r"[-+]?[0-9]{1,300}")
_FLOAT = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")


@dataclass
class Document:
    """Plain data, with the file and the lines that it came from, if any."""

    data: Any
    path: Path | None = None
    lines: dict[Keys, int] = field(default_factory=dict, repr=False, compare=False)

    def line(self, *keys: Any) -> int | None:
        """The line of a nested key or index, or else of its nearest ancestor."""
        ancestors = (keys[:length] for length in range(len(keys), -1, -1))
        return next((self.lines[found] for found in ancestors if found in self.lines), None)


def as_list(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


class Strict(pydantic.BaseModel):
    """A schema in which a mistyped key or a number that is not finite is an error."""

    model_config = pydantic.ConfigDict(extra="forbid", allow_inf_nan=False)


def _scalar(event: yaml.ScalarEvent) -> Any:
    """A value by the core schema of YAML 1.2. PyYAML's own 1.1 makes nitric oxide `False` and 1e-3 text."""
    text = event.value
    if event.style or event.tag:
        return text
    if text.lower() in _WORDS:
        return _WORDS[text.lower()]
    if _INTEGER.fullmatch(text):
        return int(text)
    if _NON_FINITE.fullmatch(text):
        return float(text.replace(".", ""))
    return float(text) if _FLOAT.fullmatch(text) else text


def _line(event: Any) -> int:
    return event.start_mark.line + 1


class _Builder:
    """Builds data from the parser's events, so that no object is constructed and no alias expanded."""

    def __init__(self, events: Iterator[Any], path: Path) -> None:
        self.events, self.path = events, path
        self.lines: dict[Keys, int] = {}

    def refusal(self, event: Any, cause: str, hint: str = "") -> InputError:
        return InputError(cause, self.path, _line(event), hint)

    def until(self, end: type) -> Iterator[Any]:
        while not isinstance(event := next(self.events), end):
            yield event

    def value(self, event: Any, keys: Keys) -> Any:
        if isinstance(event, yaml.AliasEvent):
            raise self.refusal(event, f"aliases (*{event.anchor}) are not allowed.", "Write the value out.")
        if event.tag and event.tag not in _STRING_TAGS:
            raise self.refusal(event, f"tags ({event.tag}) are not allowed.", "Write a plain value.")
        if len(keys) > MAX_DEPTH:
            raise self.refusal(event, f"the data are nested more than {MAX_DEPTH} levels deep.")
        self.lines.setdefault(keys, _line(event))
        if isinstance(event, yaml.ScalarEvent):
            return _scalar(event)
        if isinstance(event, yaml.SequenceStartEvent):
            items = enumerate(self.until(yaml.SequenceEndEvent))
            return [self.value(item, (*keys, index)) for index, item in items]
        return self.mapping(keys)

    def mapping(self, keys: Keys) -> dict[Any, Any]:
        data = {}
        for event in self.until(yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                raise self.refusal(event, "a key must be a plain word.")
            key = _scalar(event)
            place = (*keys, key)
            if key in data:
                raise self.refusal(event, f'"{key}" is given twice, first on line {self.lines[place]}.')
            self.lines[place] = _line(event)
            data[key] = self.value(next(self.events), place)
        return data

    def document(self) -> Document:
        data = None
        for event in self.events:
            if isinstance(event, yaml.DocumentStartEvent):
                found = self.value(next(self.events), ())
                if data is not None and found is not None:
                    raise self.refusal(event, "a second document begins here.", "Keep one in each file.")
                data = data if found is None else found
        if data is None:
            raise InputError("the file is empty.", self.path)
        return Document(data, self.path, self.lines)


def _check_pasted(text: str, path: AnyPath) -> None:
    """Two slips of text that is copied from a page, which YAML's own messages would not name."""
    for line, content in enumerate(text.split("\n"), 1):
        if content.startswith("```"):
            raise InputError("this is a Markdown fence (```), not YAML.", path, line, "Remove the fences.")
        if re.match(r"[ -]*(?:[\w.-]+:)?[\u00a0\u202f]+\S", content):
            cause = "this line has a no-break space, which YAML does not take for a space."
            raise InputError(cause, path, line, "Replace each with an ordinary space.")


def read_yaml(path: AnyPath) -> Document:
    """A YAML or JSON file."""
    content = read_bytes(path, MAX_BYTES)
    try:
        text = tidy(content.decode(unicode_encoding(content)))
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError("the text is not UTF-8.", path, line, "Save the file as UTF-8.") from None
    _check_pasted(text, path)
    if text.lstrip().startswith("{"):
        # JSON may be indented with tabs, which YAML forbids.
        text = text.replace("\t", " ")
    try:
        return _Builder(iter(yaml.parse(text, _Parser)), Path(path)).document()
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        hint = "Check the indentation and the brackets, and put quotes round text that holds a colon."
        if any("\t" in row for row in text.split("\n")[line - 1 : line]):
            hint = "Indent with spaces, not tabs."
        opened = f" ({error.context}, from line {error.context_mark.line + 1})" if error.context_mark else ""
        raise InputError(f"this is not valid YAML: {error.problem}{opened}.", path, line, hint) from None
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, max(text.find(chr(error.character)), 0)) + 1
        raise InputError("this is not valid YAML: it holds a control character.", path, line) from None


def check_format(document: Document, current: int) -> None:
    """Refuse a document whose `format` this version cannot read. Without the key it is format 1."""
    version = document.data.get("format", 1) if isinstance(document.data, Mapping) else 1
    if type(version) is not int or version < 1:
        cause, hint = f"format is {version!r}, which is not a format version.", f'Write "format: {current}".'
    elif version > current:
        cause = f"the file has format {version}, but this tieline reads only up to format {current}."
        hint = "Upgrade tieline."
    else:
        return
    raise InputError(cause, document.path, document.line("format"), hint)


@dataclass
class _Fault:
    """One of pydantic's errors, with its location split into keys of the data and branches of unions."""

    error: Mapping[str, Any]
    keys: Keys
    branch: Keys

    @classmethod
    def locate(cls, error: Mapping[str, Any], data: Any) -> "_Fault":
        keys: Keys = ()
        branch: Keys = ()
        for length, step in enumerate(error["loc"], 1):
            in_list = isinstance(data, list | tuple) and isinstance(step, int) and step < len(data)
            if in_list or (isinstance(data, Mapping) and step in data):
                keys, data = (*keys, step), data[step]
            elif error["type"] == "missing" and length == len(error["loc"]):
                keys = (*keys, step)
            else:
                branch = error["loc"][:length]
        return cls(error, keys, branch)


def _likeliest(faults: list[_Fault]) -> _Fault:
    """The fault to show: in a union, that of the branch which came nearest to fitting."""
    # A mistyped key also makes the right one missing, and the mistyping is the cause.
    first = next((fault for fault in faults if fault.error["type"] == "extra_forbidden"), faults[0])
    if not first.branch:
        return first
    location = first.error["loc"]
    fork = next((i for i, key in enumerate(first.keys) if location[i] != key), len(first.keys))
    rivals = [fault for fault in faults if fault.error["loc"][:fork] == location[:fork]]

    def distance(fault: _Fault) -> tuple[bool, int, bool, bool]:
        label = fault.error["loc"][fork : fork + 1]
        kind = fault.error["type"]
        count = sum(rival.error["loc"][fork : fork + 1] == label for rival in rivals)
        return len(fault.keys) == fork, count, kind.endswith("_type"), kind != "extra_forbidden"

    best = min(rivals[:200], key=distance)
    return max((fault for fault in rivals if distance(fault) == distance(best)), key=lambda f: len(f.keys))


def _schemas_at(annotation: Any, keys: Keys) -> Iterator[type[pydantic.BaseModel]]:
    """The schemas that may describe the value at `keys`."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if isinstance(annotation, type) and origin is None and issubclass(annotation, pydantic.BaseModel):
        if not keys:
            yield annotation
        for name, info in annotation.model_fields.items():
            if keys and keys[0] in (name, info.alias):
                yield from _schemas_at(info.annotation, keys[1:])
        return
    is_container = isinstance(origin, type) and hasattr(origin, "__iter__")
    if keys or not is_container:
        for argument in arguments:
            yield from _schemas_at(argument, keys[1:] if is_container else keys)


def _dotted(keys: Keys) -> str:
    return "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in keys).lstrip(".")


def _explain(fault: _Fault, schema: type[pydantic.BaseModel]) -> tuple[str, str]:
    """The cause and the hint."""
    error, keys = fault.error, fault.keys
    kind, value, context = error["type"], error["input"], error.get("ctx", {})
    name = _dotted(keys) or "the document"
    inside = f" in {_dotted(keys[:-1])}" if keys[:-1] else ""
    if kind == "extra_forbidden":
        schemas = list(_schemas_at(schema, keys[:-1]))
        schemas = [s for s in schemas if s.__name__ in str(fault.branch[-1:])] or schemas
        valid = [info.alias or key for s in schemas for key, info in s.model_fields.items()]
        return f'unknown key "{keys[-1]}"{inside}.', suggest(str(keys[-1]), valid) if valid else ""
    if kind == "missing":
        return f'"{keys[-1]}" is missing{inside}.', ""
    if kind in ("literal_error", "enum", "union_tag_invalid"):
        expected = context.get("expected") or context["expected_tags"]
        valid = [quoted or bare for quoted, bare in re.findall(r"'([^']*)'|(-?[\d.]+)", expected)]
        word = str(context.get("tag", value))
        return f'{name} cannot be "{word}".', suggest(word, valid)
    if kind in ("value_error", "assertion_error"):
        reason = context.get("error", error["msg"])
        cause, hint = (reason.cause, reason.hint) if isinstance(reason, InputError) else (str(reason), "")
        return (f"{name}: " if keys else "") + cause, hint
    shown = "empty" if value is None else f'"{value}"' if isinstance(value, str) else repr(value)
    shown = shown if len(shown) <= 60 else shown[:57] + "..."
    if kind in ("model_type", "dict_type", "model_attributes_type"):
        return f'{name} is {shown}, but should be a set of "key: value" entries.', ""
    if error["msg"].startswith("Input should"):
        return f"{name} is {shown}, but {error['msg'].removeprefix('Input ').split(', unable')[0]}.", ""
    return f"{name}: {error['msg']}.", ""


def validate(schema: type[Schema], document: Document) -> Schema:
    """The document as an instance of the schema, or one InputError for its likeliest fault."""
    try:
        return schema.model_validate(document.data)
    except pydantic.ValidationError as errors:
        fault = _likeliest([_Fault.locate(error, document.data) for error in errors.errors()])
        cause, hint = _explain(fault, schema)
        raise InputError(cause, document.path, document.line(*fault.keys), hint) from None


class _Dumper(yaml.SafeDumper):
    """Quotes whatever the reader would take for a number, which PyYAML does not for the likes of 1e3."""

    def represent_str(self, data: str) -> yaml.ScalarNode:
        numeric = re.fullmatch(r"[-+]?[\d.]+([eE][-+]?\d+)?|(?i:true|false|null)", data)
        return self.represent_scalar("tag:yaml.org,2002:str", data, style='"' if numeric else None)

    def ignore_aliases(self, data: Any) -> bool:
        return True


_Dumper.add_representer(str, _Dumper.represent_str)


def yaml_text(content: Mapping[str, Any]) -> str:
    return yaml.dump(content, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=110)
