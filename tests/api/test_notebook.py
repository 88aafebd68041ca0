"""Results as tables, figures and files."""

import inspect
import io
import logging
import sys

import numpy as np
import pytest

import tieline
from tieline import console
from tieline.fitting.settings import Settings

NAMES = ["CO2", "cyclohexane"]


@pytest.fixture(scope="module")
def model():
    return tieline.load_model("pr", NAMES).with_values({"k12": 0.125})


@pytest.fixture(scope="module")
def fitted(model):
    table = model.bubble_pressure(400, np.linspace(0.1, 0.5, 5)).to_frame()[["T_K", "P_MPa", "x1", "y1"]]
    return tieline.fit("pr:k12", table, components=NAMES, kind="model", phase_check=False)


@pytest.fixture
def pyplot():
    from matplotlib import pyplot

    pyplot.switch_backend("agg")
    yield
    pyplot.close("all")


def test_a_table_of_results_can_be_fitted_back(fitted):
    row = fitted.to_frame().iloc[0]
    assert (row.parameter, row.value) == ("k12", pytest.approx(0.125, abs=1e-7))
    assert "status: 5 ok" in repr(fitted)
    assert "<td>k12</td>" in fitted._repr_html_()


def test_a_table_has_a_row_for_each_point_in_its_stated_units(model):
    result = model.bubble_pressure([[350], [400]], [0.2, 0.5, 0.95])
    table = result.to_frame()
    assert table.status.tolist() == result.status.ravel().tolist()
    assert table.T_K.tolist() == [350] * 3 + [400] * 3
    np.testing.assert_allclose(table.P_MPa, result.P.ravel() / 1e6)
    np.testing.assert_allclose(table.y2, 1 - result.y1.ravel())
    flash = model.flash(400, 5e6, 0.5)
    assert flash.to_frame().x1_phase2[0] == flash.y1
    mixed = model.mixing(300, 2e7, 0.5)
    assert mixed.to_frame().v_mix_cm3_mol[0] == pytest.approx(mixed.v * 1e6)


def test_every_result_shows_its_status(model):
    pure, T = tieline.load_model("pr", ["CO2"]), [280.0, 290.0]
    results = [
        model.dew_pressure(400, [0.5, 0.9], branch="all"),
        *(call(T, 2e7, 0.3) for call in (model.density, model.flash, model.heat_capacity, model.mixing)),
        *(call(T, 2e7, 0.3) for call in (model.speed_of_sound, model.activity_coefficients)),
        *(call(T) for call in (model.henry, model.azeotrope, model.three_phase, pure.saturation)),
        model.second_virial(T, 0.3),
        model.liquid_liquid(T, 2e7),
        model.critical_point(0.5),
        pure.joule_thomson(T, 1e5),
        pure.inversion_curve(),
    ]
    for result in results:
        status = np.ravel(result.status)[0]
        assert repr(result).startswith(f"{type(result).__name__}(status=") and status in repr(result)
        assert len(result.to_frame()) == np.size(result.T)
        assert f"<td>{status}</td>" in result._repr_html_()


def shows(axes, x, y):
    """Whether one line of the first panel has these points."""
    lines = [line.get_xydata() for line in axes[0].lines]
    return any(
        all(np.isclose(line, point).all(axis=1).any() for point in zip(x, y, strict=True)) for line in lines
    )


def test_a_result_plots_its_property_against_what_varies(model, pyplot):
    x1, T = np.linspace(0.1, 0.5, 5), np.linspace(300, 340, 5)
    boiling = model.bubble_pressure([[350], [400]], x1)
    assert shows(boiling.plot(), boiling.y1[1], boiling.P[1] / 1e6)
    assert shows(boiling.plot("x1", "y1"), x1, boiling.y1[0])
    sound, mixed = model.speed_of_sound(T, 2e7, 0.3), model.mixing(300, 2e7, x1)
    assert shows(sound.plot(), T, sound.speed)
    assert shows(mixed.plot(), x1, mixed.h)
    dense = model.density(300, 2e7, x1)
    assert shows(dense.plot(x1), x1, dense.rho)
    with pytest.raises(tieline.InputError, match="Give x"):
        dense.plot()
    with pytest.raises(tieline.InputError, match="sound_m_s"):
        sound.plot(y="sound")


def test_a_flash_plots_its_vapour_and_two_liquids_both_sides(model, pyplot):
    T = np.array([270.0, 350.0, 600.0])
    flash = model.flash(T, 5e6, 0.5)
    assert shows(flash.plot(), T, [0, flash.fraction[1], 1])
    liquids = model.liquid_liquid([220.0, 230.0], 5e6)
    assert all(shows(liquids.plot(), x1, liquids.T) for x1 in (liquids.x1_alpha, liquids.x1_beta))


def test_diagrams_are_tables_and_figures(model, pyplot):
    for drawn, x in ((model.envelope(0.5), "T_K"), (model.diagram(), "T_K"), (model.isotherm(400), "y1")):
        table = drawn.to_frame()
        first = table[table.curve == table.curve[0]].dropna(subset=[x, "P_MPa"])
        assert shows(drawn.plot(), first[x], first.P_MPa)
        assert "<th>P_MPa</th>" in drawn._repr_html_()
    assert "status=ok" in repr(model.envelope(0.5)) and "status=ok" in repr(model.isobar(1e6))
    assert isinstance(model.isotherm(400), list)


def test_a_comparison_plots_each_model(model, pyplot):
    table = model.bubble_pressure(400, np.linspace(0.1, 0.5, 6)).to_frame()[["T_K", "P_MPa", "x1"]]
    compared = tieline.compare(["pr:k12", "srk:k12"], table, components=NAMES, kind="model")
    assert compared.to_frame().model.tolist() == ["pr:k12", "srk:k12"]
    axes = compared.plot()
    assert shows(axes, table.x1, table.P_MPa)
    assert len(axes[0].figure.legends[0].texts) >= 3


def test_a_plot_has_the_measured_points(fitted, pyplot):
    axes = fitted.plot()
    symbols = [line for line in axes[0].lines if line.get_linestyle() == "None"]
    assert any(np.allclose(line.get_ydata(), fitted.points.P_MPa) for line in symbols)


@pytest.mark.parametrize("name", ["model.yaml", "model.json"])
def test_a_saved_model_loads_unchanged(model, name, tmp_path):
    model.save(tmp_path / name)
    assert tieline.load_model(tmp_path / name).to_dict() == model.to_dict()


def test_words_name_the_model_that_a_dictionary_does():
    content = {"eos": "pr", "mixing": "mhv1", "activity": "nrtl", "components": NAMES}
    assert tieline.load_model("pr+mhv1+nrtl", NAMES).to_dict() == tieline.load_model(content).to_dict()
    with pytest.raises(tieline.InputError, match="only with a model in words"):
        tieline.load_model(content, NAMES)


def test_the_signature_of_fit_has_every_setting():
    assert set(Settings.model_fields) <= set(inspect.signature(tieline.fit).parameters)


@pytest.mark.parametrize(
    ("is_terminal", "level", "is_shown"),
    [(True, logging.INFO, True), (True, logging.WARNING, False), (False, logging.INFO, False)],
)
def test_a_progress_bar_is_only_for_someone_who_watches(is_terminal, level, is_shown, monkeypatch, caplog):
    stream = io.StringIO()
    stream.isatty = lambda: is_terminal
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(console, "_PATIENCE", 0)
    caplog.set_level(level, "tieline")
    assert list(console.progress(range(3), "Counting")) == [0, 1, 2]
    assert ("Counting" in stream.getvalue()) == is_shown
