import matplotlib
import numpy as np
import pandas as pd
import pytest

from tieline import quantities
from tieline.plots.drawing import _RC, _drawn, _label, save
from tieline.plots.figure import Figure, Layer, Panel
from tieline.report.figures.fit_figures import residuals


def test_the_axes_of_a_parity_plot_differ():
    assert "calculated" in _label("rho_calc_mol_m3", "rho_mol_m3")
    assert "calculated" not in _label("rho_mol_m3", "rho_calc_mol_m3") + _label("rho_calc_mol_m3", "T_K")


@pytest.mark.parametrize(
    ("name", "end"),
    [
        ("deviation:P_MPa", "data / %"),
        ("difference:P_MPa", "data / MPa"),
        ("deviation:mu_JT_K_MPa", "data / K MPa$^{-1}$"),
        ("relative:mu_JT_K_MPa", "data / %"),
        ("deviation:y1", "data"),
        ("ratio 1:2", "ratio 1:2"),
        ("P / bar", "$P$ / bar"),
        ("AADP / %", "AADP / %"),
    ],
)
def test_a_deviation_is_labelled_with_its_unit(name, end):
    assert _label(name).endswith(end)


def test_every_label_has_its_glyphs(tmp_path, caplog):
    panel = Panel("T_K", "x1, y1", [Layer([1], [1], key="CO₂ / mol⁻¹, $5")])
    columns = [quantities.named(name).column for name in quantities.BY_NAME]
    panels = [
        Panel(one, f"difference:{other}") for one, other in zip(columns[::2], columns[::-2], strict=True)
    ]
    save(Figure("labels", "", [panel, *panels]), tmp_path)
    assert "glyph" not in caplog.text


@pytest.mark.parametrize("stem", ["", "MWMW-BM", "SRK/HV, MHV1 AND NRTL ", "10.1021/acs.jced.5b0078"])
def test_a_legend_is_no_wider_than_its_figure(stem):
    layers = [Layer([1], [1], key=f"{stem}{k}") for k in range(10)]
    with matplotlib.rc_context(_RC):
        canvas = _drawn(Figure("", "", [Panel("x", "y", layers)]))
        assert canvas.legends[0].get_window_extent().width <= canvas.bbox.width


def test_a_noted_style_is_in_the_legend():
    layers = [Layer([1], [1], "line", "PR", note="liquid"), Layer([1], [2], "dashed", "PR", note="vapour")]
    (legend,) = _drawn(Figure("", "", [Panel("x", "y", layers)])).legends
    assert [text.get_text() for text in legend.get_texts()] == ["PR", "liquid", "vapour"]
    assert legend.legend_handles[-1].get_linestyle() == "--"


@pytest.mark.parametrize(("series", "panels"), [(11, 1), (17, 3), (45, 6)])
def test_many_series_are_dealt_among_panels_and_share_no_colour(series, panels):
    layers = [Layer([1], [1], key=f"fluid {k}") for k in range(series)]
    canvas = _drawn(Figure("", "", [Panel("x", "y", layers)]))
    assert len(canvas.axes) == panels
    assert len({line.get_color() for axes in canvas.axes for line in axes.lines}) == series


def test_pressures_of_a_liquid_on_isobars_are_drawn_in_megapascals_against_temperature():
    T, P = (axis.ravel() for axis in np.meshgrid(np.arange(250.0, 310, 10), [0.1, 7, 25, 70]))
    points = pd.DataFrame({"T_K": T, "P_MPa": P, "rho_mol_m3": 9e3, "P_calc_MPa": P + 2})
    (figure,) = residuals(points.assign(calculation="pressure"), 1)
    (panel,) = figure.panels
    assert (panel.x, panel.y) == ("T_K", "difference:P_MPa")
    assert np.concatenate([layer.y for layer in panel.layers]) == pytest.approx(2)
