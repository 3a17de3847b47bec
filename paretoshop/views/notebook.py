"""A Matplotlib figure that shows itself in Jupyter."""

from __future__ import annotations

import io

from matplotlib.figure import Figure


class NotebookFigure(Figure):
    """A plain one shows only once pyplot has been used, and pyplot would keep every figure that a server draws."""

    def _repr_png_(self) -> bytes:
        picture = io.BytesIO()
        self.savefig(picture, format="png", dpi=100)
        return picture.getvalue()
