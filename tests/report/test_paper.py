import re
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tieline
from tieline.errors import InputError
from tieline.fitting.results import Estimate, Fit
from tieline.measurements.equilibria.low_pressure import measured_activity
from tieline.report import paper
from tieline.report.tables import TextTable
from tieline.report.typesetting import words
from tieline.report.typesetting.digits import Uncertain
from tieline.report.typesetting.symbols import with_unit

COMPONENTS = ["ethanol", "water"]
NRTL = {"eos": "gamma-phi", "activity": "nrtl", "components": COMPONENTS}
TRUE = NRTL | {"parameters": {"g12": -300.0, "g21": 5400.0}}


@pytest.fixture(scope="module")
def isobar():
    x1, scatter = np.linspace(0.03, 0.97, 9), np.random.default_rng(1).normal(size=(2, 9))
    at = tieline.load_model(TRUE).bubble_temperature(101325, x1)
    T, y1 = (at.T + 0.03 * scatter[0]).round(2), (at.y[:, 0] + 0.001 * scatter[1]).round(4)
    return pd.DataFrame({"T_K": T, "P_MPa": 0.101325, "x1": x1.round(4), "y1": y1})


@pytest.fixture(scope="module")
def fitted(isobar, tmp_path_factory):
    tieline.fit(NRTL, isobar, output=(folder := tmp_path_factory.mktemp("fit")))
    return folder


@pytest.fixture(scope="module")
def compared(isobar, tmp_path_factory):
    folder = tmp_path_factory.mktemp("comparison")
    return tieline.compare(["wilson", "nrtl"], isobar, components=COMPONENTS, output=folder), folder


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("Tc_K", r"$T_{\mathrm{c}}$"),
        ("energies in J/mol", "energies in J/mol"),
        ("k12", "$k_{12}$"),
        ("u¹₂₁ / K²", "$u^{1}_{21}$ / K$^{2}$"),
        ("εHB / K", r"$\varepsilon_{\mathrm{HB}}$ / K"),
        ("P_MPa", "$P$ / MPa"),
        (with_unit("g₁₂", "J/mol"), "$g_{12}$ / (J mol$^{-1}$)"),
        ("-1.5e-07", r"$-1.5\times10^{-7}$"),
        ("CO₂ + R134a, 1-butanol", "CO$_{2}$ + R134a, 1-butanol"),
        ("Müller, 10.1021/je-5", r"M\"{u}ller, 10.1021/je-5"),
    ],
)
def test_symbols_are_set_as_mathematics_and_names_are_not(text, latex):
    assert words.line(text) == latex


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (-693.129, 38.2, "-693 ± 38"),
        (6007.7, 995.1, "6000 ± 1000"),
        (0.12514, 0.00123, "0.1251 ± 0.0012"),
        (2.345e-7, 1.2e-8, "(2.35 ± 0.12) × 10⁻⁷"),
        (0.3, None, "0.3"),
    ],
)
def test_a_value_ends_at_its_errors_second_digit(value, error, text):
    assert str(Uncertain(value, error)) == text


@settings(max_examples=50, deadline=None, derandomize=True)
@given(st.floats(1, 1e5), st.floats(1e-2, 1e4))
def test_rounding_moves_a_value_by_a_twentieth_of_its_error_at_most(value, error):
    assert abs(float(str(Uncertain(value, error)).split()[0]) - value) <= 0.0503 * error


def test_parameters_on_a_ridge_keep_the_digits_that_the_fit_depends_on():
    estimates = {name: Estimate(1234.5678, 200.0, "J/mol", "") for name in ("g12", "g21")}
    fit = Fit("", [tieline.load_model(NRTL)], pd.DataFrame(), estimates, [[1, -0.999995], [-0.999995, 1]])
    assert fit.conditional_errors() == pytest.approx([200 * (1 - 0.999995**2) ** 0.5] * 2, rel=1e-4)
    assert str(paper.parameter_cells(fit)["g₁₂ / (J mol⁻¹)"]) == "1234.6 ± 200.0"


def test_with_an_ideal_vapour_measured_activity_coefficients_are_yp_over_x_psat(isobar):
    model = tieline.load_model(NRTL)
    saturated = np.array([model.bubble_pressure(isobar.T_K, end).P for end in (1, 0)])
    ratios = np.array([isobar.y1 / isobar.x1, (1 - isobar.y1) / (1 - isobar.x1)])
    np.testing.assert_allclose(measured_activity(model, isobar).T, 101325 * ratios / saturated, rtol=1e-8)


def test_a_report_leads_with_the_picture_and_says_the_azeotrope(fitted):
    page = (fitted / "report.html").read_text()
    assert (
        page.index("T-x-y and x-y diagrams")
        < page.index("was fitted to")
        < page.index("azeotrope is x1 = 0.")
    )
    assert "quality factor is 0.88" in page and len(pd.read_csv(fitted / "activity.csv")) == 9


def test_a_cubic_at_low_pressure_gets_the_same_picture_and_no_critical_lines(tmp_path):
    content = {"eos": "pr", "components": ["hexane", "heptane"]}
    at = tieline.load_model(content).bubble_pressure(330, x1 := np.linspace(0.1, 0.9, 5))
    tieline.fit(content, {"T_K": at.T, "P_MPa": at.P / 1e6, "x1": x1}, output=tmp_path)
    page = (tmp_path / "report.html").read_text()
    assert "P-x-y and x-y diagrams" in page and "van Konynenburg" not in page
    assert not (tmp_path / "figures/phase_diagram.png").exists() and (tmp_path / "diagram.csv").exists()


def test_a_single_series_is_compared_point_by_point(compared, isobar):
    result, folder = compared
    assert result.hold_out == "point" and result.ranking["model"].tolist() == ["nrtl", "wilson"]
    rest = tieline.fit(NRTL, isobar.drop(index=3), phase_check=False, data_checks=False).model
    held_out = result.points.query("model == 'nrtl'")["T_calc_K"].iloc[3]
    assert held_out == pytest.approx(rest.bubble_temperature(101325, isobar.x1[3]).T, abs=1e-4)
    assert "| azeotrope x₁ |" in (folder / "tables.md").read_text()
    with pytest.raises(InputError, match="--hold-out point"):
        tieline.compare(["nrtl"], isobar, components=COMPONENTS, hold_out="isotherm")


def test_a_compared_models_file_is_that_of_its_own_fit(compared, fitted):
    own, best = (
        tieline.load_model(path) for path in (fitted / "model.yaml", compared[1] / "models/01_nrtl.yaml")
    )
    assert best.values == pytest.approx(own.values, rel=1e-6)
    assert (compared[1] / "models/02_wilson.yaml").exists()


def test_two_unknown_liquids_get_a_report_from_a_table_with_no_pressure(tmp_path):
    liquids = {"T_K": [290.0, 300.0], "x1_alpha": [0.02, 0.021], "x1_beta": [0.49, 0.48]}
    result = tieline.fit(NRTL | {"components": ["liquid a", "liquid b"]}, liquids, output=tmp_path)
    assert (result.points["status"] == "ok").all()
    assert "liquid a (1) + liquid b (2)" in (tmp_path / "tables.tex").read_text()


def awkward_tables():
    prose = "WWW a Remark that goes on and on, with α, 中 and 100 % of #1 " * 3
    numbers = np.random.default_rng(0).normal(size=(90, 16)) * 10.0 ** np.arange(-8, 8)
    headings = [f"largest deviation of P, set {k} / MPa" for k in range(16)]
    yield TextTable(
        ["fluid", *headings], [[f"fluid {k}", *row] for k, row in enumerate(numbers.tolist())], prose
    )
    yield TextTable(
        ["source", "a", "b", "c"], [["M" * 70, prose, prose, "[1]*"]] * 8, "x" * 120, notes=[prose]
    )
    yield TextTable(["nothing"], [])


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
@pytest.mark.parametrize("size", ["10pt", "11pt", "12pt"])
def test_latex_compiles_within_the_page(fitted, compared, tmp_path, size):
    texts = [(folder / "tables.tex").read_text() for folder in (fitted, compared[1])]
    assert not any(r"\_" in text for text in texts)
    body = "\\clearpage\n".join([*texts, *(table.latex() for table in awkward_tables())])
    (tmp_path / "paper.tex").write_text(
        rf"\documentclass[{size}]{{article}}\usepackage{{booktabs}}\begin{{document}}{body}\end{{document}}"
    )
    command = ["pdflatex", "-interaction=nonstopmode", "-draftmode", "paper.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0 and not re.findall("Overfull.*|Float too large.*", run.stdout)
