"""The workbench: the dashboard with the engine behind it, as a local server. It needs the extra `serve`."""

from .server import serve

__all__ = ["serve"]
