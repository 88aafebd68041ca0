"""Figures as plain data, and the one place where they are drawn."""

import io
import re
import warnings
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from tieline.reading.files import atomic
from tieline.reading.table import deviation_unit

Style = Literal["points", "open", "dots", "line", "dashed", "dotted", "joined", "bars", "band"]

# Okabe and Ito's colours, then Tol's: all distinct to the colour-blind. Symbols repeat the distinction.
_COLOURS = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#CC79A7",
    "#E69F00",
    "#56B4E9",
    "#000000",
    "#882255",
    "#999933",
    "#332288",
    "#777777",
)
_MARKERS = "os^Dv<>pPXh*d"
_DASHES = {"line": "-", "joined": "-", "dashed": "--", "dotted": ":"}
_SYMBOL_STYLES: dict[str, dict[str, Any]] = {
    "points": {},
    "joined": {},
    "open": {"markerfacecolor": "none"},
    "dots": {"markersize": 3, "markeredgewidth": 0, "alpha": 0.7},
}
_FORMATS: dict[str, dict[str, Any]] = {"png": {}, "pdf": {"metadata": {"CreationDate": None}}}
_RC: dict[str, Any] = {
    "font.family": ["STIXGeneral", "DejaVu Sans"],  # both come with Matplotlib
    "font.size": 10.5,
    "figure.dpi": 200,
    "savefig.dpi": "figure",
    "figure.autolayout": False,
    "figure.constrained_layout.use": False,
    "axes.linewidth": 0.7,
    "axes.formatter.useoffset": False,
    "xtick.direction": "in",
    "ytick.direction": "in",
    "xtick.top": True,
    "ytick.right": True,
    "legend.frameon": False,
    "legend.fontsize": 9.5,
    "mathtext.fontset": "stix",
    "pdf.fonttype": 42,
}
# A label with mathematics in it gets no fallback font, and STIX has no superscript minus.
_SYMBOLS = {
    "T_K": ("T", "K"),
    "P_MPa": ("P", "MPa"),
    "x1": ("x_1", ""),
    "y1": ("y_1", ""),
    "x1, y1": (r"x_1,\ y_1", ""),
    "rho_mol_m3": (r"\rho", "mol m$^{-3}$"),
    "rho_liq_mol_m3": (r"\rho_\mathrm{liq}", "mol m$^{-3}$"),
    "rho_vap_mol_m3": (r"\rho_\mathrm{vap}", "mol m$^{-3}$"),
    "h_vap_J_mol": (r"\Delta_\mathrm{vap}H", "J mol$^{-1}$"),
    "mu_JT_K_MPa": (r"\mu_\mathrm{JT}", "K MPa$^{-1}$"),
}


@dataclass
class Layer:
    """Layers with one `key` share a colour, a symbol and an entry in the legend. NaN breaks a line."""

    x: ArrayLike
    y: ArrayLike
    style: Style = "points"
    key: str = ""
    top: ArrayLike | None = None  # of a band


@dataclass
class Panel:
    """An axis label is plain text, or a canonical column's name.

    Before such a name, `relative:` means its deviation in percent, `difference:` that in its own unit, and
    `deviation:` whichever of the two the tables of deviations have.
    """

    x: str
    y: str
    layers: list[Layer] = field(default_factory=list)
    title: str = ""
    x_log: bool = False
    y_log: bool = False
    x_range: tuple[float | None, float | None] | None = None
    y_range: tuple[float | None, float | None] | None = None
    guide: Literal["zero", "diagonal"] | None = None


@dataclass
class Figure:
    name: str
    caption: str
    panels: list[Panel]


def _literal(text: str) -> str:
    """Matplotlib reads text between dollar signs as mathematics."""
    return re.sub(r"[\x00-\x1f]", " ", text).replace("$", r"\$")


def _label(name: str, other: str = "") -> str:
    """A calculated column is named as such only where the `other` axis has its measured twin."""
    prefix, _, column = name.rpartition(":")
    measured = column.replace("_calc", "")
    if measured not in _SYMBOLS or prefix not in ("", "deviation", "relative", "difference"):
        return _literal(name.removeprefix("deviation:"))
    symbol, unit = _SYMBOLS[measured]
    if prefix == "relative" or (prefix == "deviation" and deviation_unit(measured) == "%"):
        unit = "%"
    remark = ": calculated − data" if prefix else ", calculated" if measured == other != column else ""
    return f"${symbol}${remark}" + (f" / {unit}" if unit else "")


def _draw_layer(axes: Any, layer: Layer, number: int, slot: tuple[int, int], categories: list[str]) -> Any:
    colour, marker = _COLOURS[number % len(_COLOURS)], _MARKERS[number % len(_MARKERS)]
    colour = colour if layer.key or number == 0 else "0.25"
    if layer.style == "band":
        return axes.fill_between(layer.x, layer.y, layer.top, color=colour, alpha=0.25, linewidth=0)
    if layer.style == "bars":
        height = 0.8 / slot[1]
        places = [
            categories.index(str(name)) - 0.4 + height * (slot[0] + 0.5) for name in np.asarray(layer.y)
        ]
        return axes.barh(places, layer.x, height, color=colour)[0]
    symbols = _SYMBOL_STYLES.get(layer.style, {})
    symbols = (
        {"marker": marker, "markersize": 4, "markeredgewidth": 0.8, "zorder": 3} | symbols
        if layer.style in _SYMBOL_STYLES
        else {}
    )
    return axes.plot(
        layer.x, layer.y, color=colour, linestyle=_DASHES.get(layer.style, "none"), linewidth=1.1, **symbols
    )[0]


def _draw_panel(axes: Any, panel: Panel, keys: list[str], handles: dict[str, dict[str, Any]]) -> None:
    from matplotlib.ticker import LogLocator

    bars = [id(layer) for layer in panel.layers if layer.style == "bars"]
    categories = list(
        dict.fromkeys(
            str(name) for layer in panel.layers if id(layer) in bars for name in np.asarray(layer.y)
        )
    )
    for layer in panel.layers:
        slot = bars.index(id(layer)) if id(layer) in bars else 0, len(bars)
        handle = _draw_layer(axes, layer, keys.index(layer.key), slot, categories)
        handles.setdefault(layer.key, {}).setdefault(
            "symbol" if layer.style in ("points", "open", "dots") else "line", handle
        )
    axes.set(xscale="log" if panel.x_log else "linear", yscale="log" if panel.y_log else "linear")
    for axis, is_log in ((axes.xaxis, panel.x_log), (axes.yaxis, panel.y_log)):
        if is_log and np.ptp(np.log10(axis.get_view_interval())) < 2.5:  # too short for powers of ten alone
            axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            axis.set_major_formatter("{x:g}")
            axis.set_minor_formatter("")
    if not panel.x_log and abs(axes.xaxis.get_view_interval()).max() >= 1e4:  # long numbers would touch
        axes.locator_params(axis="x", nbins=5)
    if categories:
        axes.set_yticks(range(len(categories)), map(_literal, categories))
        axes.invert_yaxis()
        axes.tick_params(axis="y", length=0)
    if panel.guide == "zero":
        axes.axhline(0, color="0.5", linewidth=0.6, zorder=0)
    if panel.guide == "diagonal":
        ends = axes.dataLim.min.min(), axes.dataLim.max.max()
        axes.plot(ends, ends, color="0.5", linewidth=0.6, zorder=0)
    axes.set(xlabel=_label(panel.x, panel.y), ylabel=_label(panel.y, panel.x))
    axes.set(
        **{name: limits for name, limits in (("xlim", panel.x_range), ("ylim", panel.y_range)) if limits}
    )
    axes.set_title(_literal(panel.title), fontsize=10.5, loc="left")


def _legend_columns(entries: list[str], inches: float) -> int:
    """As many as fit in the width. Each column is as wide as its own longest entry."""
    from matplotlib.font_manager import FontProperties
    from matplotlib.textpath import text_to_path

    font = FontProperties(size=_RC["legend.fontsize"])
    points = [text_to_path.get_text_width_height_descent(entry, font, False)[0] for entry in entries]
    for rows in range(1, len(entries)):
        columns = np.array_split(points, -(-len(entries) // rows))
        if sum(0.55 + widths.max() / 72 for widths in columns) <= inches:  # with its symbol and the gaps
            return len(columns)
    return 1


def _drawn(figure: Figure) -> Any:
    from matplotlib.figure import Figure as Canvas

    count = len(figure.panels)
    columns = min(count, 2 if count in (2, 4) else 3)
    rows, width = -(-count // columns), 4.6 if count == 1 else 3.6 * columns
    keys = sorted(
        dict.fromkeys(layer.key for panel in figure.panels for layer in panel.layers), key=lambda key: not key
    )
    named = [key for key in keys if key]
    across = _legend_columns(named, width)
    bars = max(
        (len(np.asarray(layer.y)) for p in figure.panels for layer in p.layers if layer.style == "bars"),
        default=0,
    )
    canvas = Canvas(
        (width, max(3.1, 0.25 * bars) * rows + 0.19 * -(-len(named) // across)), layout="constrained"
    )
    handles: dict[str, dict[str, Any]] = {}
    for number, panel in enumerate(figure.panels, 1):
        _draw_panel(canvas.add_subplot(rows, columns, number), panel, keys, handles)
    if named:
        entries = [tuple(handles[key].values()) for key in named]
        canvas.legend(
            entries, list(map(_literal, named)), loc="outside lower center", ncols=across, columnspacing=1.2
        )
    return canvas


def save(figure: Figure, folder: Path) -> list[Path]:
    """Write the figure as PNG and PDF."""
    import matplotlib
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    paths = [folder / f"{figure.name}.{suffix}" for suffix in _FORMATS]
    with matplotlib.rc_context(_RC), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        canvas = _drawn(figure)
        # Left to `savefig`, the layout would be made for each format, with a dry run of the drawing too.
        FigureCanvasAgg(canvas)
        canvas.get_layout_engine().execute(canvas)
        canvas.set_layout_engine(None)
        for path, options in zip(paths, _FORMATS.values(), strict=True):
            content = io.BytesIO()
            canvas.savefig(content, format=path.suffix[1:], **options)
            with atomic(path) as temporary:
                temporary.write_bytes(content.getvalue())
    return paths
