"""Why a request is not done. A plain InputError is bad input."""

from ..model import InputError


class BadField(InputError):
    """Bad input in one field of a form."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field


class Gone(InputError):
    """The request names something that is not here."""


class Stale(InputError):
    """The request comes from a page that shows what is no longer so."""


class NotSaved(InputError):
    """The disk refused, and nothing was changed."""
