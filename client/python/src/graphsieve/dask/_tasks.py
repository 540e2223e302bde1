"""Running tasks on Dask, and noticing inside one that it is no longer wanted."""

import functools
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, ParamSpec, TypeVar

from distributed import Client, KilledWorker, get_worker

from graphsieve._errors import Error, UnavailableError

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def with_bare_errors(task: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Dask pickles an error with all that led to it, which fails for a gRPC call."""

    @functools.wraps(task)
    def run(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        try:
            return task(*arguments, **keywords)
        except Error as error:
            bare = type(error)(*error.args)
        raise bare

    return run


@contextmanager
def translating_losses() -> Iterator[None]:
    try:
        yield
    except KilledWorker as error:
        raise UnavailableError(f"Dask has given up on a task: {error}") from error


@contextmanager
def releasing(futures: Sequence[Any]) -> Iterator[None]:
    """On leaving, whatever has not finished is cancelled, even while a traceback refers to it."""
    try:
        with translating_losses():
            yield
    finally:
        for future in futures:
            future.release()


def run_task(client: Client, function: Callable[..., Result], *arguments: object) -> Result:
    future = client.submit(function, *arguments, pure=False)
    with releasing([future]):
        result: Result = future.result()
        return result


def cancellation_test() -> Callable[[], bool]:
    """Call it in a task; any thread may ask the test. Dask never interrupts a running task, but
    marks it, also when its client has gone."""
    worker = get_worker()
    key = worker.get_current_task()
    return lambda: getattr(worker.state.tasks.get(key), "state", "cancelled") == "cancelled"


def cancellation_check() -> Callable[[], None]:
    """As cancellation_test(), but the check raises."""
    is_cancelled = cancellation_test()

    def check() -> None:
        if is_cancelled():
            raise Error("the task was cancelled")

    return check
