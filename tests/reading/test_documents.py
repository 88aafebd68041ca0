from typing import Annotated, Literal

import pydantic
import pytest

from tieline.errors import InputError
from tieline.reading.documents import Document, Strict, check_format, read_yaml, validate


class Fluid(Strict):
    name: str
    Tc_K: pydantic.PositiveFloat | None = None


class Cubic(Strict):
    kind: Literal["cubic"]
    alpha: str = ""


class Saft(Strict):
    kind: Literal["saft"]
    sites: str = ""


class Model(Strict):
    eos: Literal["pr", "soft-saft"] = "pr"
    components: list[str | Fluid] = pydantic.Field(default_factory=list)
    named: dict[str, list[Fluid]] | None = None
    plain: Cubic | Saft | None = None
    tagged: Annotated[Cubic | Saft, pydantic.Field(discriminator="kind")] | None = None


@pytest.fixture
def load(tmp_path):
    def load(text, encoding="utf-8"):
        (tmp_path / "m.yaml").write_bytes(text.encode(encoding))
        return read_yaml(tmp_path / "m.yaml")

    return load


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
def test_scalars_mean_what_a_chemist_means(load, encoding):
    text = "a: [1e-3, NO, no, on, true, 010, '1', 1_2, 64-17-5, 2020-01-01, null, é]\r\n"
    expected = [0.001, "NO", "no", "on", True, 10, "1", "1_2", "64-17-5", "2020-01-01", None, "é"]
    assert load(text, encoding).data == {"a": expected}


def test_json_with_tabs_is_read(load):
    assert load('{\n\t"a":{"b":[1,2.5E3]}\n}').data == {"a": {"b": [1, 2500.0]}}


def test_lines_fall_back_to_the_nearest_ancestor(load):
    document = load("a: 1\nb:\n  - x\n  - k: 1\n    l: 2\n")
    assert [document.line("b"), document.line("b", 1, "l"), document.line("b", 1, "absent")] == [2, 5, 4]
    assert Document({"a": 1}).line("a") is None


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: 1\na: 2", 'line 2: "a" is given twice'),
        ("a: &x [1]\nb: *x", "line 2: aliases"),
        ("a: !!python/name:print", "line 1: tags"),
        ("[" * 40 + "]" * 40, "nested"),
        ("[" * 100_000, "nest"),
        ("#" * 1_000_001, "limit of 1 MB"),
        ("# nothing\n", "empty"),
        ("a: 1\n---\nb: 2", "second document"),
        ("a: 1\nb: c: d", "line 2: this is not valid YAML"),
        ("a:\n\tb: 1", "not tabs"),
        ("a: 1\nb: \x01", "line 2: .*control character"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_yaml_is_refused(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text)


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("eso: pr", 1, 'Did you mean "eos"'),
        ("\neos: softsaft", 2, 'Did you mean "soft-saft"'),
        ("components:\n- a\n- name: b\n  Tc: 3", 4, 'Did you mean "Tc_K"'),
        ("components:\n- {nmae: b}", 2, 'Did you mean "name"'),
        ("components:\n- {Tc_K: 3}", 2, '"name" is missing'),
        ("components:\n- {name: b, Tc_K: -3}", 2, "greater than 0"),
        ("components:\n- {name: b, Tc_K: .nan}", 2, "finite"),
        ("named:\n  k:\n  - {name: b, tc_k: 3}", 3, 'Did you mean "Tc_K"'),
        ("plain: {kind: saft, site: a}", 1, 'Did you mean "sites"'),
        ("tagged: {kind: saft, site: a}", 1, 'Did you mean "sites"'),
        ("tagged: {kind: cubik}", 1, 'Did you mean "cubic"'),
        ("- a", 1, "key: value"),
    ],
)
def test_schema_faults_name_the_line_and_the_nearest_word(load, text, line, message):
    with pytest.raises(InputError, match=message) as caught:
        validate(Model, load(text))
    assert caught.value.line == line


def test_a_dict_validates_without_a_file():
    assert validate(Model, Document({"components": [{"name": "a"}]})).components == [Fluid(name="a")]


@pytest.mark.parametrize(
    ("version", "message"), [(2, "Upgrade"), (0, "not a"), ("1", "not a"), (True, "not a")]
)
def test_wrong_or_newer_formats_are_refused(version, message):
    check_format(Document({}), 1)
    with pytest.raises(InputError, match=message):
        check_format(Document({"format": version}), 1)
