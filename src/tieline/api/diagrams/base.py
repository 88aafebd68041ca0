"""What all diagrams share."""

from html import escape
from typing import TYPE_CHECKING, Any

from tieline.plots.figure import Figure

if TYPE_CHECKING:
    import pandas as pd


class Drawn:
    def to_frame(self) -> "pd.DataFrame":
        """A row for each point of the curves, with the units in the names of the columns."""
        raise NotImplementedError

    def _figure(self) -> Figure:
        raise NotImplementedError

    def plot(self) -> list[Any]:
        """Draw it. Returns Matplotlib axes, one for each panel."""
        from tieline.plots import drawing

        return drawing.show(self._figure())

    def _repr_html_(self) -> str:
        table = self.to_frame().to_html(index=False, max_rows=10, float_format="{:.6g}".format)
        return f"<p>{escape(repr(self))}</p>{table}"


def stacked(parts: list[dict[str, Any]], columns: list[str]) -> "pd.DataFrame":
    """The curves' columns, one curve below another. With no curve, the table has only `columns`."""
    import pandas as pd

    return pd.concat(map(pd.DataFrame, parts), ignore_index=True) if parts else pd.DataFrame(columns=columns)
