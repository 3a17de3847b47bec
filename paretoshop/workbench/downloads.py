"""A file for the browser to save."""

from __future__ import annotations

import datetime as dt
import re
from typing import NamedTuple
from urllib.parse import quote

_WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


class Download(NamedTuple):
    name: str
    content: bytes

    @property
    def media_type(self) -> str:
        return "text/html" if self.name.endswith(".html") else _WORKBOOK

    @property
    def disposition(self) -> str:
        """The header, with a name that every file system takes."""
        name = re.sub(r"[^\w.,()+-]+", "-", self.name).strip("-.")[-120:]
        return f'attachment; filename="{name}"' if name.isascii() else f"attachment; filename*=utf-8''{quote(name)}"


def made_at(stamp: str) -> dt.datetime:
    return dt.datetime.fromisoformat(stamp).replace(second=0, microsecond=0)
