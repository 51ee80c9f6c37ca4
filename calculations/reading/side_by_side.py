"""Months or stables next to each other under one header row, taken apart into tables of their own."""

from dataclasses import replace

from calculations.reading.headers import line_of_text
from calculations.reading.layouts import recognise
from calculations.reading.periods import month_in
from calculations.reading.tables import Table
from calculations.reading.words import A_MONTH


def side_by_side(table: Table) -> list[Table]:
    """Columns to the left and right of the repeating ones, such as the day's number, belong to each table."""
    blocks = [] if table.is_assigned else _repeating_columns([column.name for column in table.columns])
    everyones = frozenset(at for block in blocks for at in block)
    tables = [replace(table, others_columns=everyones - set(block)) for block in blocks]
    found = [recognise(one.columns, one.title) for one in tables]
    # An empty month cannot be recognised by its values, so it follows the fullest.
    known = [(sum(map(bool, one.roles)), one, block) for one, block in zip(found, blocks, strict=True) if one]
    if not known:
        return [table]
    _, model, model_block = max(known, key=lambda one: one[0])
    bands = _bands(table, blocks)
    band_lines = {line_of_text(row)[:500] for row in bands}
    apart = []
    for one, block in zip(tables, blocks, strict=True):
        own = dict(zip(block, (model.roles[at] for at in model_block), strict=True))
        roles = tuple(own.get(at, "" if at in everyones else role) for at, role in enumerate(model.roles))
        titles = [line_of_text(row[block[0] : block[-1] + 1]) for row in bands]
        titles += [table.header[at] for at in block if month_in(table.header[at])][:1]
        apart.append(
            replace(
                one,
                assignment=model._replace(roles=roles),
                titles=tuple(filter(None, titles)),
                preamble=tuple(line for line in table.preamble if line not in band_lines),
            )
        )
    return apart


def _repeating_columns(names: list[str]) -> list[list[int]]:
    named = [at for at, name in enumerate(names) if name]
    in_order = [names[at] for at in named]
    for first, name in enumerate(in_order):
        if name in in_order[first + 1 :]:
            width = in_order.index(name, first + 1) - first
            starts = range(first, first + width * in_order.count(name), width)
            if all(in_order[start : start + width] == in_order[first : first + width] for start in starts):
                # A month of one column is a block, but "Buiten; Buiten" is a time and a count.
                is_block = width > 1 or name == A_MONTH
                return [named[start : start + width] for start in starts] if is_block else []
    return []


def _bands(table: Table, blocks: list[list[int]]) -> list[list[str]]:
    """Return the rows above the header that have a text over more than one block."""
    above = map(table.sheet.grid.row, range(max(table.header_index - 3, 0), table.header_index))
    return [row for row in above if sum(bool(line_of_text(row[block[0] : block[-1] + 1])) for block in blocks) > 1]
