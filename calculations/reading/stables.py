"""Several stables or herds in one file, in a column, in blocks or on sheets. They are never added up."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import combinations

from calculations.reading import periods, words
from calculations.reading.columns import Column
from calculations.reading.headers import line_of_text
from calculations.reading.results import Span
from calculations.reading.tables import Table
from calculations.reading.titles import subject_of

MOST_BLOCKS = 400
UNNAMED_SHEET = re.compile(r"(?:blad|sheet|feuille?|tabelle|werkblad) ?\d*", re.IGNORECASE)


def blocks_of(table: Table) -> list[Table]:
    """Cut a table at each title between its rows, and where its header repeats."""
    blocks: list[tuple[int, list[str]]] = [(0, list(table.titles) or _titles_above(table))]
    last_divider = -1
    for position, title in _dividers(table):
        if position > last_divider + 1 and any(map(_is_dated, map(table.row, range(last_divider + 1, position)))):
            blocks.append((position, list(table.titles)))
        blocks[-1][1].extend(filter(None, [title]))
        last_divider = position
    if len(blocks) > MOST_BLOCKS:
        blocks = blocks[:1]
    stops = [*(start for start, _ in blocks[1:]), len(table.indexes)]
    return [
        replace(table, some_rows=table.indexes[start:stop], titles=tuple(titles))
        for (start, titles), stop in zip(blocks, stops, strict=True)
    ]


def named(blocks: list[Table], span_of: Callable[[Table], Span | None]) -> list[Table]:
    """Give the tables their names. Titles and sheets count as names only if they must be about different animals."""
    spans = list(map(span_of, blocks)) if len(blocks) > 1 else [None]
    names = list(_titled(blocks))
    clashes = [
        (one, other)
        for one, other in combinations(range(len(blocks)), 2)
        if _cover_the_same(blocks[one], spans[one], blocks[other], spans[other], names[one] == names[other])
    ]
    for at in {at for one, other in clashes if names[one] == names[other] for at in (one, other)}:
        names[at] = f"{names[at]} {_place(blocks[at], blocks)}".strip()
    are_several = clashes or len({name.casefold() for name in names if words.names_a_stable(name)}) > 1
    return [
        table
        for block, name in zip(blocks, names, strict=True)
        for table in _by_column(replace(block, name=name or _place(block, blocks)) if are_several else block)
    ]


def distinct_names(tables: list[Table]) -> tuple[str, ...]:
    first_spellings: dict[str, str] = {}
    for table in tables:
        first_spellings.setdefault(table.name.casefold(), table.name)
    return tuple(filter(None, first_spellings.values()))


def matching_name(wanted: str, names: tuple[str, ...]) -> str:
    """Find "Stal: Melkvee" by "melkvee", if no other name has that word."""
    exact = [name for name in names if name.casefold() == " ".join(wanted.split()).casefold()]
    near = [name for name in names if f" {words.all_words(wanted)} " in f" {words.all_words(name)} "]
    return (exact or near)[0] if exact or len(near) == 1 else ""


def _titles_above(table: Table) -> list[str]:
    titles: list[str] = []
    for index in reversed(range(max(table.header_index - 4, 0), table.header_index)):
        row = table.sheet.grid.row(index)
        if _is_dated(row):
            break
        titles.insert(0, line_of_text(row)[:500])
    return list(filter(None, titles))


def _dividers(table: Table) -> Iterator[tuple[int, str]]:
    """Yield the position of each title with its text, and of each repeated header without one."""
    dates, header = table.cells(table.date_role), list(map(words.plain_words, table.header))
    worded = {table.places.get(role) for role in ("note", "status", "direction", "kind", "activity")} - {0}
    for position in [position for position, cell in enumerate(dates) if not "0" <= cell < ":" or len(cell) in (4, 7)]:
        row = table.row(position)
        filled = [at for at, cell in enumerate(row) if cell.strip()]
        if filled and all(at < len(header) and words.plain_words(row[at]) == header[at] for at in filled[:3]):
            yield position, ""
        elif _is_a_title([row[at] for at in filled]) and not worded.intersection(filled) and not _is_dated(row):
            text = line_of_text(row)[:500]
            if not words.says_total(text) and not words.is_about("week", text):
                yield position, text


def _is_a_title(filled: list[str]) -> bool:
    """Return whether the cells are one text, or a label and a name."""
    is_labelled = len(filled) == 2 and (filled[0].strip().endswith(":") or words.is_about("stable", filled[0]))
    return len(filled) == 1 or is_labelled


def _is_dated(row: list[str]) -> bool:
    filled = [cell for cell in row if cell.strip()]
    if len(filled) == 1 and periods.years_in(filled):
        return False
    is_a_label = len(filled) == 2 and words.is_about("stable", filled[0]) and filled[1].strip().isdigit()
    return not is_a_label and any(Column("", [cell]).holds not in ("text", "nothing") for cell in filled)


def _titled(blocks: list[Table]) -> Iterator[str]:
    """Name each block by its title or its sheet. A block under nothing but a month goes on with the name above."""
    labels: defaultdict[str, list[str]] = defaultdict(list)
    for block in blocks:
        subjects = list(filter(None, map(subject_of, block.titles)))
        before = labels[block.sheet.name][-1] if labels[block.sheet.name] else ""
        stables = list(filter(words.names_a_stable, [before, *subjects]))
        labels[block.sheet.name].append((stables or subjects or [before])[-1])
    for sheet, own in labels.items():
        subject = subject_of(sheet)
        is_named = subject and not UNNAMED_SHEET.fullmatch(subject)
        for label in own:
            if len(set(own)) > 1:
                yield f"{subject} {label}".strip() if words.names_a_stable(subject) and len(labels) > 1 else label
            else:
                yield (
                    subject
                    if is_named and (words.names_a_stable(subject) or not words.names_a_stable(label))
                    else label
                )


def _cover_the_same(one: Table, its: Span | None, other: Table, others: Span | None, are_named_alike: bool) -> bool:
    if not its or not others or one.layout != other.layout:
        return False
    shared = min(its[1], others[1]) - max(its[0], others[0])
    if one.others_columns and one.sheet.name == other.sheet.name and are_named_alike:
        # A second time out and in beside one date is the same herd's afternoon.
        return shared.total_seconds() > 0 and one.places[one.date_role] != other.places[other.date_role]
    # A page or a month may end between the two rows of one date.
    is_continued = are_named_alike and its[0] < others[0] and shared.days <= 1 and its[1] <= others[1]
    return shared.total_seconds() > 0 and not is_continued


def _place(block: Table, blocks: list[Table]) -> str:
    neighbours = [other for other in blocks if other.sheet.name == block.sheet.name and other is not block]
    if not neighbours:
        return block.sheet.name
    at = block.places[block.date_role]
    letters = "".join(chr(64 + number) for number in (at // 26, at % 26 + 1) if number)
    return f"{block.sheet.name} {letters}{block.lines[0] if block.lines else block.header_line}".strip()


def _by_column(table: Table) -> list[Table]:
    if "stable" not in table.places:
        return [table]
    cells = [
        " ".join(cell.split())[:100] if any(map(str.isdigit, dated)) and not words.says_total(cell) else ""
        for cell, dated in zip(table.cells("stable"), table.cells(table.date_role), strict=True)
    ]
    cells = ["" if cell in ("-", "–") else cell for cell in cells]
    filled = [cell.casefold() for cell in cells if cell]
    if len(set(filled)) <= 1:
        return [replace(table, name=table.name or next(filter(None, cells), ""))]
    # A name that is written only once heads the rows under it.
    heads_rows = len(filled) == len(set(filled))
    rows: defaultdict[str, list[int]] = defaultdict(list)
    spellings, name = {cell.casefold(): cell for cell in reversed(cells)}, ""
    for index, cell in zip(table.indexes, cells, strict=True):
        name = cell.casefold() or (name if heads_rows else "")
        rows[name].append(index)
    nameless = rows.pop("", [])
    return [
        replace(
            table,
            name=f"{table.name} {spellings[name]}".strip(),
            some_rows=sorted([*own, *nameless]),
            nameless_rows=frozenset(nameless),
        )
        for name, own in rows.items()
    ]
