"""Which column of an analyser's file is which."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from calculations import limits
from calculations.messages import gettext_noop, refusal, shortened
from calculations.reading import analyser_words as words
from calculations.reading.analyser_words import GASES, SIDES, gas_of, has, side_of
from calculations.reading.grid import Sheet
from calculations.reading.headers import chosen_header, likely_header
from calculations.reading.moments import parse_moment
from calculations.reading.options import Assignment, Options
from calculations.reading.tables import NO_HEADER, Table

ANALYSER = "analyser"
CONCENTRATIONS = (*GASES, *(f"{gas}_{side}" for gas in GASES for side in SIDES))
ROLES = ("time", "point", *CONCENTRATIONS, "unit", "gas", "value")
"""A file may have several columns of a concentration or a unit, and two for the time."""
MOST_POINTS = 64


def find_table(sheets: list[Sheet], options: Options) -> Table | None:
    """Return the table of readings. If no header is known, return the likeliest table without an assignment."""
    unknown = None
    for sheet in (sheet for sheet in sheets if not sheet.is_hidden and len(sheet.grid)):
        top = range(min(len(sheet.grid), limits.MAX_ROWS_ABOVE_HEADER))
        is_chosen = options.header_row is not None
        guess = chosen_header(sheet, options.header_row or 0) if is_chosen else likely_header(sheet, top)
        for index in [guess] if is_chosen else [*top, NO_HEADER]:
            if index is not None and (
                table := _assigned(Table(sheet, index, len(sheet.grid), None), options.assignments)
            ):
                return table
        unknown = unknown or (None if guess is None else Table(sheet, guess, len(sheet.grid), None))
    return unknown


def checked_roles(roles: Sequence[str]) -> Assignment:
    if unknown := next((role for role in roles if role and role not in ROLES), None):
        raise refusal(gettext_noop("This layout has no column “%(role)s”."), "columns", role=shortened(unknown))
    if not _is_complete(roles):
        raise refusal(gettext_noop("Choose the time, and columns for both NH₃ and CO₂."), "columns")
    return Assignment(ANALYSER, tuple(roles))


def role_of(title: str) -> str:
    if has(title, words.UNITS) and not words.to_ppm("nh3", title):
        return "unit"
    named = {"time": words.TIMES, "point": words.POINTS, "gas": words.GAS_COLUMNS, "value": words.VALUES}
    return gas_of(title) or next((role for role, known in named.items() if has(title, known)), "")


def has_a_row_of_units(table: Table) -> bool:
    below = table.row(0) if table.lines else []
    return any(re.search("ppm|ppb|g/m", cell, re.IGNORECASE) for cell in below) and not any(map(parse_moment, below))


def unit_column(roles: Sequence[str], titles: Sequence[str], at: int) -> int | None:
    """Return the column with the unit of this one: the one that names its gas, or else the one next to it."""
    units, gas = [place for place, role in enumerate(roles) if role == "unit"], roles[at].partition("_")[0]
    named = [place for place in units if gas_of(titles[place]) == gas]
    if len(named) == 1 or not units or roles[at] == "value":
        return next(iter(named or units), None)
    comes_first = units[0] == 0 or roles[units[0] - 1] in ("time", "point")
    if comes_first and len(units) == 1:
        return units[0]
    beside = range(at - 1, -1, -1) if comes_first else range(at + 1, len(roles))
    return next((place if place in units else None for place in beside if not roles[place].startswith(gas)), None)


def _is_complete(roles: Sequence[str]) -> bool:
    found = {role.partition("_")[0] for role in roles}
    return "time" in found and (found >= GASES.keys() or found >= {"gas", "value"})


def _assigned(table: Table, assignments: Mapping[str, Assignment]) -> Table | None:
    if assignments and (given := assignments.get(table.signature)):
        roles = (*given.roles, *[""] * len(table.header))[: len(table.header)]
        return replace(table, assignment=Assignment(ANALYSER, roles), is_assigned=True)
    found = list(map(role_of, table.header))
    if not _is_complete(found):
        return None
    point = _point_column(table, found)
    roles = tuple("point" if at == point else "" if role == "point" else role for at, role in enumerate(found))
    return replace(table, assignment=Assignment(ANALYSER, roles))


def _point_column(table: Table, roles: list[str]) -> int | None:
    """Go by the title, and otherwise take the one column that keeps coming back to a few numbers or sides."""

    def holds_points(at: int) -> bool:
        cells = [cell.strip() for cell in table.cells_at(at) if cell.strip()]
        points = {cell for cell in set(cells) if side_of(cell) or words.number_of(cell) is not None}
        return 1 < len(points) <= min(MOST_POINTS, len(cells) / 2) and sum(
            cell in points for cell in cells
        ) > 0.8 * len(cells)

    named = [at for at, role in enumerate(roles) if role == "point"]
    if likely := [at for at in named if holds_points(at)]:
        return next((at for at in likely if any(map(side_of, table.columns[at].values))), likely[0])
    if any(side_of(title) for title, role in zip(table.header, roles, strict=True) if role in GASES):
        return None
    others = [at for at, role in enumerate(roles) if not role and not has(table.header[at], words.NO_CONCENTRATION)]
    found = list(filter(holds_points, others))
    return found[0] if len(found) == 1 else None
