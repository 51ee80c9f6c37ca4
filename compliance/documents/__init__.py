"""A document is described once, as worded blocks, and shown as a page or typeset as a PDF."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

Tone = Literal["plain", "muted", "success", "warning", "error"]


@dataclass(frozen=True)
class Block:
    @property
    def kind(self) -> str:
        return type(self).__name__.lower()


@dataclass(frozen=True)
class Heading(Block):
    text: str
    level: Literal[1, 2] = 2
    starts_page: bool = False


@dataclass(frozen=True)
class Paragraph(Block):
    text: str
    tone: Tone = "plain"


@dataclass(frozen=True)
class Bullets(Block):
    items: Sequence[str]


@dataclass(frozen=True)
class Facts(Block):
    rows: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Figures(Block):
    """The few numbers that a reader came for, each with its label."""

    rows: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Column:
    title: str
    share: float = 1
    is_number: bool = False


@dataclass(frozen=True)
class Cell:
    text: str
    detail: str = ""
    tone: Tone = "plain"


@dataclass(frozen=True)
class Table(Block):
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    total: Sequence[Cell] = ()

    def body(self) -> list[list[tuple[Column, Cell]]]:
        return [list(zip(self.columns, row, strict=True)) for row in (*self.rows, self.total) if row]


@dataclass(frozen=True)
class Drawing(Block):
    svg: str
    """Made by our own templates, so it goes into a page as it is."""
    description: str


@dataclass(frozen=True)
class Photos(Block):
    """For the PDF alone: JPEG files, named in `Document.files`."""

    names: Sequence[str]
    description: str


@dataclass(frozen=True)
class Seal:
    """A QR code beside the title."""

    svg: str
    url: str
    caption: str


@dataclass(frozen=True)
class Masthead(Block):
    """For the PDF alone: another letter starts here."""

    title: str
    subtitle: str
    seal: Seal | None = None
    starts_page: bool = True


@dataclass(frozen=True, kw_only=True)
class Document:
    title: str
    subtitle: str
    footer: str
    language: str
    made_at: datetime
    blocks: Sequence[Block]
    seal: Seal | None = None
    issuer: str = ""
    """An authority's name and address stand where ours would."""
    watermark: str = ""
    keywords: str = ""
    files: dict[str, bytes] = field(default_factory=dict)
