"""Reading the files that a command is given."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from calculations import InvalidInput, limits
from compliance.cli.errors import UsageError


def content_of(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(limits.MAX_FILE_BYTES + 1)


@contextmanager
def blaming(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise UsageError(f"{path}: {error.strerror}") from None
    except InvalidInput as error:
        raise UsageError("\n".join(f"{path}: {problem}" for problem in error.problems)) from None
