"""What the package raises and warns of."""

import importlib
import inspect
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import ModuleType


class Error(Exception):
    """The base of graphsieve's errors, and one that fits none of the others."""

    __module__ = "graphsieve"


class InvalidInputError(Error, ValueError):
    """A pattern, record, file or option cannot be used as it is."""

    __module__ = "graphsieve"


class NotFoundError(Error, LookupError):
    """There is no such collection, graph or file."""

    __module__ = "graphsieve"


class AccessError(Error):
    """The token is missing or wrong, or does not allow this."""

    __module__ = "graphsieve"


class LimitError(Error):
    """The server has reached one of its limits, or has run out of memory or disk."""

    __module__ = "graphsieve"


class UnavailableError(Error):
    """The server cannot be started or reached, or has stopped."""

    __module__ = "graphsieve"


class DataLossError(Error):
    """Stored data is damaged or missing."""

    __module__ = "graphsieve"


class GraphsieveWarning(UserWarning):
    """Rejected records, a skipped pattern, or a hint about a file or a pattern."""

    __module__ = "graphsieve"


class DeadlineWarning(GraphsieveWarning):
    """The time ran out, so an answer may lack hits."""

    __module__ = "graphsieve"


_collected: ContextVar[list[str] | None] = ContextVar("warnings", default=None)


@contextmanager
def collecting_warnings() -> Iterator[list[str]]:
    """Keeps this thread's warnings instead of showing them."""
    messages: list[str] = []
    token = _collected.set(messages)
    try:
        yield messages
    finally:
        _collected.reset(token)


def warn(message: str, category: type[Warning] = GraphsieveWarning) -> None:
    """Warns at the caller's own line, however deep in the package this is."""
    if (collected := _collected.get()) is not None:
        collected.append(message)
        return
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").startswith(("graphsieve.", "contextlib")):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, stacklevel=level)


def import_extra(module: str) -> ModuleType:
    """Imports an optional dependency, whose extra has the name of its package."""
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        extra = module.partition(".")[0]
        raise ModuleNotFoundError(
            f"this needs {extra}: pip install {extra}, or install graphsieve[{extra}]", name=extra
        ) from error
