import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def without_collecting() -> Iterator[None]:
    """Turn the garbage collector off, as rows hold no cycles and searching them takes longer than reading them.

    That holds for every thread of the process, so it is for a command and never for a server.
    """
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
