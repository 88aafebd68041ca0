"""The one place where figures are drawn."""

import colorsys
import io
import re
import warnings
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from tieline import quantities
from tieline.plots import triangle
from tieline.plots.figure import Figure, Layer, Panel, Style
from tieline.reading.files import atomic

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
# For a family of more fluids. No two of its series share a colour, though some are now close.
_MORE_COLOURS = (
    "#44AA99",
    "#AA4499",
    "#663300",
    "#EE3377",
    "#225522",
    "#BBCC33",
    "#9988FF",
    "#AA0000",
    "#FFAABB",
)
_KEYS_IN_A_PART, _MOST_PARTS = 6, 6  # of a panel that has more keys than `_COLOURS`
_GREY = "0.25"
_MARKERS = "os^Dv<>pPXh*d"
_DASHES = {"line": "-", "joined": "-", "dashed": "--", "dotted": ":"}
_SYMBOL_STYLES: dict[str, dict[str, Any]] = {
    "points": {},
    "joined": {},
    "open": {"markerfacecolor": "none"},
    "star": {"marker": "*", "markersize": 10, "markeredgecolor": "k", "markeredgewidth": 0.5, "zorder": 4},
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


def _literal(text: str) -> str:
    """Matplotlib reads text between dollar signs as mathematics."""
    return re.sub(r"[\x00-\x1f]", " ", text).replace("$", r"\$")


def _label(name: str, other: str = "") -> str:
    """A calculated column is named as such only where the `other` axis has its measured twin."""
    short, slash, own_unit = name.partition(" / ")
    if slash and short in quantities.BY_NAME and (named := quantities.named(short)):
        return f"${named.symbol}$ / {_literal(own_unit)}"
    if name == "x1, y1":
        return r"$x_1,\ y_1$"
    if name == "ln gamma":
        return r"$\ln\gamma_1,\ \ln\gamma_2$"
    prefix, _, column = name.rpartition(":")
    measured = quantities.measured(column) or column
    quantity = quantities.find(measured)
    if quantity is None or prefix not in ("", "deviation", "relative", "difference"):
        return _literal(name.removeprefix("deviation:"))
    unit = quantity.dimension.typeset
    if prefix == "relative" or (prefix == "deviation" and quantity.deviation == "relative"):
        unit = "%"
    remark = ""
    if prefix:
        remark = ": calculated − data"
    elif measured == other != column:
        remark = ", calculated"
    return f"${quantity.symbol}${remark}" + (f" / {unit}" if unit else "")


def _colour(number: int) -> Any:
    listed = _COLOURS + _MORE_COLOURS
    if number < len(listed):
        return listed[number]
    return colorsys.hsv_to_rgb(number * 0.618034 % 1, 0.8, 0.7)  # the golden ratio never repeats a hue


def _look(style: Style, marker: str) -> dict[str, Any]:
    look = {"linestyle": _DASHES.get(style, "none"), "linewidth": 1.1}
    if style in _SYMBOL_STYLES:
        look |= {"marker": marker, "markersize": 4, "markeredgewidth": 0.8, "zorder": 3} | _SYMBOL_STYLES[
            style
        ]
    return look


def _draw_layer(axes: Any, layer: Layer, number: int, slot: tuple[int, int], categories: list[str]) -> Any:
    colour = _colour(number) if layer.key or (number == 0 and not layer.note) else _GREY
    if layer.style == "band":
        return axes.fill_between(layer.x, layer.y, layer.top, color=colour, alpha=0.25, linewidth=0)
    if layer.style == "bars":
        height = 0.8 / slot[1]
        places = [
            categories.index(str(name)) - 0.4 + height * (slot[0] + 0.5) for name in np.asarray(layer.y)
        ]
        return axes.barh(places, layer.x, height, color=colour)[0]
    marker = _MARKERS[number % len(_MARKERS)] if layer.key else _MARKERS[0]
    return axes.plot(layer.x, layer.y, color=colour, **_look(layer.style, marker))[0]


def _draw_panel(axes: Any, panel: Panel, keys: list[str], handles: dict[str, dict[str, Any]]) -> None:
    from matplotlib.ticker import LogLocator

    bars = [id(layer) for layer in panel.layers if layer.style == "bars"]
    categories = list(
        dict.fromkeys(
            str(name) for layer in panel.layers if id(layer) in bars for name in np.asarray(layer.y)
        )
    )
    for layer in map(triangle.in_triangle, panel.layers) if panel.corners else panel.layers:
        slot = bars.index(id(layer)) if id(layer) in bars else 0, len(bars)
        handle = _draw_layer(axes, layer, keys.index(layer.key), slot, categories)
        if layer.style != "star":
            part = "symbol" if layer.style in ("points", "open", "dots") else "line"
            handles.setdefault(layer.key, {}).setdefault(part, handle)
    axes.set_title(_literal(panel.title), fontsize=10.5, loc="left")
    if panel.corners:
        return triangle.draw_frame(axes, list(map(_literal, panel.corners)))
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


def _keys(layers: Iterable[Layer]) -> list[str]:
    return list(dict.fromkeys(layer.key for layer in layers if layer.key))


def _parts(panel: Panel) -> list[Panel]:
    """A panel with too many keys to tell apart becomes several, with a few each."""
    keys = _keys(panel.layers)
    if len(keys) <= len(_COLOURS) or any(layer.style == "bars" for layer in panel.layers):
        return [panel]
    count = min(-(-len(keys) // _KEYS_IN_A_PART), _MOST_PARTS)
    groups = [{"", *(keys[k] for k in group)} for group in np.array_split(np.arange(len(keys)), count)]
    return [replace(panel, layers=[one for one in panel.layers if one.key in group]) for group in groups]


def _sample(style: Style) -> Any:
    """A style in grey, for the legend."""
    from matplotlib.lines import Line2D
    from matplotlib.patches import Patch

    if style in ("band", "bars"):
        return Patch(color=_GREY, alpha=0.25, linewidth=0)
    return Line2D([], [], color=_GREY, **_look(style, _MARKERS[0]))


def _drawn(figure: Figure, new_canvas: Callable[..., Any] | None = None) -> Any:
    from matplotlib.figure import Figure as Canvas

    panels = [part for panel in figure.panels for part in _parts(panel)]
    layers = [layer for panel in panels for layer in panel.layers]
    keys = _keys(layers)
    notes = {layer.note: layer.style for layer in layers if layer.note}
    labels = [*keys, *notes]
    columns = min(len(panels), 2 if len(panels) in (2, 4) else 3)
    rows, width = -(-len(panels) // columns), 4.6 if len(panels) == 1 else 3.6 * columns
    across = _legend_columns(labels, width)
    bars = max((len(np.asarray(layer.y)) for layer in layers if layer.style == "bars"), default=0)
    tall = any(panel.corners for panel in panels) * width / columns
    height = max(3.1, 0.25 * bars, tall) * rows + 0.19 * -(-len(labels) // across)
    canvas = (new_canvas or Canvas)(figsize=(width, height), layout="constrained")
    handles: dict[str, dict[str, Any]] = {}
    for number, panel in enumerate(panels, 1):
        _draw_panel(canvas.add_subplot(rows, columns, number), panel, [*keys, ""], handles)
    if labels:
        entries = [*(tuple(handles[key].values()) for key in keys), *map(_sample, notes.values())]
        canvas.legend(
            entries, list(map(_literal, labels)), loc="outside lower center", ncols=across, columnspacing=1.2
        )
    return canvas


def show(figure: Figure) -> list[Any]:
    """Draw the figure with pyplot, which a notebook displays. Returns its axes."""
    from matplotlib import pyplot

    with pyplot.rc_context(_RC | {"figure.dpi": pyplot.rcParams["figure.dpi"]}):
        return list(_drawn(figure, pyplot.figure).axes)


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
