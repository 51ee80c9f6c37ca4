"""What we tell a user about their input, kept as a template and values so that it can be translated later."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Self

from calculations import limits

Path = tuple[str | int, ...]


def gettext_noop(template: str) -> str:
    """Mark a text for the message catalogue; whoever shows it translates it."""
    return template


@dataclass(frozen=True)
class Message:
    path: Path
    template: str
    values: Mapping[str, object] = field(default_factory=dict)

    def under(self, *parents: str | int) -> Self:
        return replace(self, path=(*parents, *self.path))

    def text(self, gettext: Callable[[str], str] = str) -> str:
        return gettext(self.template) % self.values

    def __str__(self) -> str:
        place = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in self.path).lstrip(".")
        return f"{place}: {self.text()}" if place else self.text()


class InvalidInput(ValueError):
    """Input that is refused, with each problem at its field."""

    def __init__(self, problems: Iterable[Message]) -> None:
        self.problems = list(problems)[: limits.MAX_PROBLEMS]
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))

    def under(self, *parents: str | int) -> list[Message]:
        return [problem.under(*parents) for problem in self.problems]


def refusal(template: str, *path: str | int, **values: object) -> InvalidInput:
    return InvalidInput([Message(path, template, values)])


def shortened(value: object) -> str:
    """Return a user's value, short and printable enough to repeat in a message."""
    text = "".join(letter if letter.isprintable() else "?" for letter in str(value)[:41])
    return f"{text[:40]}…" if len(text) > 40 else text


def quoted(value: object) -> str:
    return f"“{shortened(value)}”"
