"""The one tree of errors. Each carries a template and arguments, translated when it is shown."""

from __future__ import annotations

import errno

from .i18n import tr


class RadklimError(Exception):
    """Anything that the user can mend: bad input, a bad parameter, a full disk."""

    #: The parameter of an algorithm that the message advises to change.
    parameter = ""

    def __init__(self, template: str, /, **arguments: object) -> None:
        super().__init__(template)
        self.template = template
        self.arguments = arguments
        self.file: str | None = None

    def about(self, file: object) -> RadklimError:
        """Name the file, unless a reader closer to the cause has done so."""
        self.file = self.file or str(file)
        return self

    def mended_by(self, parameter: str) -> RadklimError:
        self.parameter = parameter
        return self

    @property
    def cause(self) -> str:
        return tr(self.template, **self.arguments)

    def __str__(self) -> str:
        return f"{self.file}: {self.cause}" if self.file else self.cause


class ForeignError(RadklimError):
    """The content is something else altogether, such as a readme among the data."""


class NothingFoundError(RadklimError):
    """The input has no usable step in the period."""


class OutsideError(RadklimError):
    """The input has none of the cells that are asked for."""


class ChangedError(RadklimError):
    """A file or a store is no longer the one that was opened."""


class HeldOpenError(RadklimError):
    """A file cannot be replaced. On Windows that is so while any program has it open."""


class LimitError(RadklimError):
    """The input is past a stated limit, and none of it is read any further."""


class GapError(RadklimError):
    """A gap would pass for dry, and the user has to say what becomes of it."""


class MixedError(RadklimError):
    """The input holds more than one product, grid or run."""

    parameter = "RUN"


class OtherSeriesError(MixedError):
    """The mix is one of products or runs, and not only of editions."""


class Cancelled(Exception):
    """The user asked to stop."""


def no_step() -> NothingFoundError:
    return NothingFoundError("The input has no step of this product and run in the period.")


def extent_outside() -> OutsideError:
    return OutsideError("The extent lies outside the area of the input.")


def from_os(error: OSError, path: object) -> RadklimError:
    reason = error.strerror or str(error)
    if isinstance(error, FileNotFoundError):
        return RadklimError("The file or folder does not exist.").about(path)
    if isinstance(error, PermissionError):
        return HeldOpenError("Access is denied, or another program holds the file open.").about(path)
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return RadklimError("The disk is full.").about(path)
    return RadklimError("The system reports: {reason}", reason=reason).about(path)
