"""The times of a long log, parsed in bulk. A row that is in any way unusual is left to be read by itself."""

from datetime import datetime
from itertools import product

import numpy as np

from calculations import limits
from calculations.local_year import Flags, Integers
from calculations.reading.context import Context

TIME_FORMATS = (" %H:%M:%S", "T%H:%M:%S", " %H:%M", "T%H:%M", " %I:%M:%S %p", " %I:%M %p")
OFFSET_FORMATS = ("%Y-%m-%dT%H:%M:%S%z", "%Y-%m-%d %H:%M:%S%z")


def read_instants(context: Context) -> tuple[Integers, Flags]:
    """Return each row's time in seconds since 1970, and whether the row is plain enough to go by that."""
    # Here and not at the top: importing pandas takes longer than assessing a case.
    import pandas as pd

    table = context.part.table
    role = table.log_role
    cells = table.cells(role)
    if role == "start" and "date" in table.places and role not in table.moment_roles:
        cells = list(map(" ".join, zip(table.cells("date"), cells, strict=True)))
    usual = _usual_format(cells[:: max(len(cells) // 5, 1)], day_first=context.day_first)
    has_offset = usual in OFFSET_FORMATS
    written = pd.to_datetime(np.array(cells, dtype=object), format=usual, errors="coerce", cache=False, utc=has_offset)
    local = written.tz_localize(None)
    in_range = (local >= pd.Timestamp(limits.FIRST_YEAR, 1, 2)) & (local < pd.Timestamp(limits.LAST_YEAR, 1, 1))
    zones = set(table.cells("zone")) if "zone" in table.places else set()
    stated = context.zone_named(min(zones).strip()) if zones else context.stated_zone
    zone = "UTC" if has_offset else stated or context.zone
    instants = pd.DatetimeIndex(local.where(in_range)).tz_localize(zone, ambiguous="NaT", nonexistent="NaT")
    seconds = instants.tz_convert(None).to_numpy("datetime64[s]").astype(np.int64)

    has_one_zone = not zones or (len(zones) == 1 and stated is not None)
    is_plain = ~np.asarray(instants.isna()) & (f"{role}_time" not in table.places and has_one_zone)
    is_plain &= table.widths == len(table.header)
    if unusual := table.sheet.marks.crossed_out | table.nameless_rows:
        is_plain &= ~np.isin(table.indexes, list(unusual))
    # pandas takes "now" and "today" for times, and lets a 60th second roll over into the next minute.
    has_words = "now" in cells or "today" in cells
    for index in np.flatnonzero(is_plain & (has_words | (seconds % 60 < 2))).tolist():
        is_plain[index] = cells[index][0].isdigit() and ":6" not in cells[index]
    return seconds, is_plain


def _usual_format(sample: list[str], *, day_first: bool) -> str:
    order = ("%d", "%m") if day_first else ("%m", "%d")
    days = ["%Y-%m-%d", "%Y/%m/%d", *(mark.join((*order, year)) for year in ("%Y", "%y") for mark in "/-.")]
    formats = [*map("".join, product(days, TIME_FORMATS)), *OFFSET_FORMATS]
    return next((format for format in formats if sum(_is_in(format, cell) for cell in sample) > 2), formats[0])


def _is_in(format: str, cell: str) -> bool:
    try:
        datetime.strptime(cell, format)  # noqa: DTZ007
    except ValueError:
        return False
    return True
