"""CSV and TSV. pandas' own reader would lose the line numbers, and refuse title rows."""

import csv
import io
import re
from collections import Counter
from collections.abc import Sequence
from itertools import islice

from calculations import limits
from calculations.messages import InvalidInput, gettext_noop, refusal
from calculations.reading.grid import Grid, Sheet, UnquotedGrid, check_size
from calculations.reading.words import is_header_word

DELIMITERS = ",;\t|"
DECLARED_DELIMITER = re.compile(r'"?sep=([^\r\n"])"?[\r\n]', re.IGNORECASE)
SAMPLE_LENGTH = 20_000


def open_delimited(text: str) -> Sheet:
    declared = DECLARED_DELIMITER.match(text)
    delimiter = declared[1] if declared else max(DELIMITERS, key=lambda one: _fitness(text[:SAMPLE_LENGTH], one))
    if not declared and (gap := _padding(text[:SAMPLE_LENGTH])):
        text, delimiter = "".join(gap.sub("\t", line.strip(" ")) + "\n" for line in text.splitlines()), "\t"
    is_quoted = '"' in text and not _has_only_ditto_marks(text, delimiter)
    grid, lines = _quoted_grid(text, delimiter) if is_quoted else _unquoted_grid(text, delimiter)
    width = int(grid.widths.max())
    check_size(len(grid), width)
    ends_in_mid_row = len(grid) > 2 and not text.endswith(("\n", "\r")) and grid.widths[-1] < width
    if ends_in_mid_row and set(grid.widths[-6:-1]) == {width} and "".join(grid.row(-1))[:1].isdigit():
        raise _cut_off()
    return Sheet("", grid, lines, "csv")


def _padding(sample: str) -> re.Pattern[str] | None:
    """Return what parts the columns of a file that has spaces instead of a delimiter."""
    lines = [line.strip() for line in sample.splitlines()[: limits.MAX_ROWS_ABOVE_HEADER] if line.strip()]
    if any(re.search(r"[;\t|]|\D,|,\D", line) for line in lines[-3:]):
        return None
    for gap, fewest in ((re.compile(" {2,}"), 2), (re.compile(" +"), 4)):
        rows = list(map(gap.split, lines))
        width = Counter(map(len, rows)).most_common(1)[0][0] if rows else 0
        if width >= fewest and any(
            len(row) == width and "," not in "".join(row) and not row[0][0].isdigit() for row in rows
        ):
            return gap
    return None


def _has_only_ditto_marks(text: str, delimiter: str) -> bool:
    """Return whether each quotation mark is a cell by itself, in a row that is then as wide as the others."""
    if re.search(rf'[^\s{re.escape(delimiter)}] *"|" *[^\s{re.escape(delimiter)}]', text):
        return False
    lines = text.splitlines()
    width = max((line.count(delimiter) for line in lines if '"' not in line), default=0)
    return all(line.count(delimiter) == width for line in lines if '"' in line)


def _unquoted_grid(text: str, delimiter: str) -> tuple[Grid, Sequence[int]]:
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    check_size(text.count("\n"), 1)
    lines = text.split("\n")
    if not lines[-1]:
        lines.pop()
    return UnquotedGrid(lines, delimiter), range(1, len(lines) + 1)


def _quoted_grid(text: str, delimiter: str) -> tuple[Grid, Sequence[int]]:
    try:
        rows, lines = _read(text, delimiter, strict=True)
    except csv.Error as error:
        if "end of data" in str(error):
            raise _cut_off() from None
        try:
            # A stray quote in a note harms nothing.
            rows, lines = _read(text, delimiter, strict=False)
        except csv.Error:
            raise refusal(gettext_noop("A cell is far too long. Is a quotation mark not closed?")) from None
    for row, line in zip(rows, lines, strict=True) if isinstance(lines, list) else ():
        # Two ditto marks make one quoted cell of the rows between them.
        if any(re.match(r"[\r\n]+\d", cell) and cell.count(delimiter) >= max(len(row) - 1, 1) for cell in row):
            raise refusal(
                gettext_noop("The quotation mark on line %(line)s swallows the next row. Remove it."), line=line
            )
    return Grid(rows), lines


def _read(text: str, delimiter: str, *, strict: bool) -> tuple[list[list[str]], Sequence[int]]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=strict)
    rows = list(islice(reader, limits.MAX_RECORDS + limits.MAX_ROWS_ABOVE_HEADER + 1))
    if reader.line_num == len(rows):
        return rows, range(1, len(rows) + 1)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=strict)
    return rows, [1, *(reader.line_num + 1 for _ in islice(reader, len(rows) - 1))]


def _fitness(sample: str, delimiter: str) -> tuple[int, int]:
    """First by the header words that it sets free, as decimal commas can outnumber semicolons."""
    rows = list(islice(csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter), limits.MAX_ROWS_ABOVE_HEADER))
    words = max((sum(map(is_header_word, row)) for row in rows if not _has_digit(row[:1])), default=0)
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return words, max((width * count**2 for width, count in widths.items()), default=0)


def _has_digit(cells: list[str]) -> bool:
    return any(map(str.isdigit, "".join(cells)))


def _cut_off() -> InvalidInput:
    return refusal(gettext_noop("The file is cut off in the middle of a row. Save or download it again."))
