"""The workbench: shops and their plans in force, as a local server. It needs the extra `serve`."""

from .server import running, serve

__all__ = ["running", "serve"]
