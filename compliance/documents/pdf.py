"""Typesetting a document as PDF/A-2b. Its text reaches Typst as data, never as source."""

import json
import unicodedata
from collections.abc import Callable
from dataclasses import asdict, replace
from datetime import datetime
from functools import cache, lru_cache
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import typst

from compliance.documents import Document

# No system fonts, so that a document looks the same wherever it was made.
FONT_PACKAGES = (__package__, "fontpkg_noto_sans", "fontpkg_noto_sans_arabic", "noto_cjk_sans_otc")
PROBE = b'#import "layout.typ": fonts; #set text(font: fonts); #sys.inputs.text'
# They could turn the figures beside a name around.
DIRECTION_CONTROLS = {"LRE", "RLE", "LRO", "RLO", "PDF", "LRI", "RLI", "FSI", "PDI"}
MAIN = b'#import "layout.typ": typeset; #typeset(json(bytes(sys.inputs.document)))'


def typeset(document: Document) -> bytes:
    return typeset_data(as_data(document), document.files, document.made_at)


def as_data(document: Document) -> dict[str, Any]:
    """Return a document's words as JSON values, which can be kept and typeset later."""
    data = asdict(replace(document, files={}))
    del data["files"], data["made_at"]
    pairs = zip(data["blocks"], document.blocks, strict=True)
    return data | {"blocks": [fields | {"kind": block.kind} for fields, block in pairs]}


def typeset_data(data: dict[str, Any], pictures: dict[str, bytes], made_at: datetime) -> bytes:
    """PDF/A allows no missing glyph. A character that no font has is printed as its code point, such as [U+1200]."""

    def attempt(printable: Callable[[str], str]) -> bytes:
        inputs = {"document": json.dumps(_with_texts(data, printable))}
        return _compile({"main.typ": MAIN, **pictures}, inputs, int(made_at.timestamp()))

    try:
        return attempt(_without_controls)
    except typst.TypstError:
        return attempt(_within_the_fonts)


def _compile(sources: dict[str, bytes], inputs: dict[str, str], timestamp: int = 0) -> bytes:
    # The folder is all that Typst can read.
    with TemporaryDirectory() as folder:
        for name, content in (sources | {"layout.typ": files(__package__).joinpath("layout.typ").read_bytes()}).items():
            Path(folder, name).write_bytes(content)
        main = str(Path(folder, "main.typ"))
        return typst.compile(main, font_paths=_fonts(), sys_inputs=inputs, pdf_standards="a-2b", timestamp=timestamp)


@cache
def _fonts() -> typst.Fonts:
    return typst.Fonts(include_system_fonts=False, font_paths=[str(files(package)) for package in FONT_PACKAGES])


def _with_texts(data: Any, change: Callable[[str], str]) -> Any:
    if isinstance(data, dict):
        return {name: value if name == "svg" else _with_texts(value, change) for name, value in data.items()}
    if isinstance(data, list | tuple):
        return [_with_texts(item, change) for item in data]
    return change(data) if isinstance(data, str) else data


def _without_controls(text: str) -> str:
    def is_harmless(letter: str) -> bool:
        is_control = unicodedata.category(letter) == "Cc" or unicodedata.bidirectional(letter) in DIRECTION_CONTROLS
        return letter == "\n" or not is_control

    return text if text.isprintable() else _keeping(is_harmless, text.replace("\r\n", "\n").replace("\t", " "))


def _within_the_fonts(text: str) -> str:
    text = _without_controls(text)
    if not _prints(text):
        text = _keeping(_prints, text)
    # Letters that each print can still form a cluster that no single font has.
    return text if _prints(text) else _keeping(str.isascii, text)


def _keeping(is_kept: Callable[[str], bool], text: str) -> str:
    return "".join(letter if is_kept(letter) else f"[U+{ord(letter):04X}]" for letter in text)


@lru_cache(maxsize=4096)
def _prints(text: str) -> bool:
    if text.isascii():
        return True
    try:
        _compile({"main.typ": PROBE}, {"text": text})
    except typst.TypstError:
        return False
    return True
