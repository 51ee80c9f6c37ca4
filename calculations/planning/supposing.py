"""Made-up records in which every condition is met."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

from calculations import limits, measures
from calculations.case import Case
from calculations.exact import round_down
from calculations.records import Record
from calculations.times import DAY, Moment, from_micros, to_micros, to_moment
from calculations.vocabulary import Kind, Method, VentilationState

PLENTY_OF_WATER = Decimal(limits.MAX_LITRES)


def earned(case: Case) -> Fraction:
    return round_down(measures.judge(case).reduction, 1)


def supposing(case: Case, records: list[Record], *, until: int | None = None) -> Case:
    """The case with more records, assessed at `until` or at the year's end."""
    return replace(case, records=[*case.records, *records], as_of=None if until is None else from_micros(until))


def with_todays_window(case: Case) -> Case:
    """The case with the hours so far of a herd that is out. A window older than a day is more likely forgotten."""

    def is_out_now(record: Record) -> bool:
        return record.kind == Kind.GRAZING and record.is_open and 0 < case.now - to_micros(record.start.instant) < DAY

    if not any(map(is_out_now, case.records)):
        return case
    return replace(case, records=[one._replace(end=_at(case.now)) if is_out_now(one) else one for one in case.records])


def grazing(start: int, end: int) -> list[Record]:
    """One long window. The sum adds up hours, however they are spread over the days."""
    if end <= start:
        return []
    out = _at(start)
    return [
        Record(Kind.GRAZING, out, _at(end), herd=1, out=1),
        Record(Kind.CLEANING, out, method=Method.SCRAPER),
        Record(Kind.CLEANING, out, method=Method.WATER, litres_per_m2=PLENTY_OF_WATER),
    ]


def cleaning_every_day(case: Case, first: date) -> list[Record]:
    total = Record(Kind.CLEANING_TOTAL, *_rest_of_year(case, first), passes=limits.MAX_PASSES)
    return [total._replace(method=Method.SCRAPER), total._replace(method=Method.WATER, litres_per_m2=PLENTY_OF_WATER)]


def standing_empty(case: Case, start: int) -> list[Record]:
    """Empty from `start` on, with floor and pit done at once. An open vacancy simply runs on into it."""
    first = from_micros(start).astimezone(case.enrolment.timezone).date()
    return [
        *(Record(kind, _at(start)) for kind in (Kind.VACANCY, Kind.FLOOR_CLEARED, Kind.PIT_EMPTIED)),
        Record(Kind.VENTILATION, *_rest_of_year(case, first), state=VentilationState.OFF),
    ]


def _at(instant: int) -> Moment:
    return Moment(from_micros(instant))


def _rest_of_year(case: Case, first: date) -> tuple[Moment, Moment]:
    zone = case.enrolment.timezone
    return to_moment(first, zone), to_moment(max(first, date(case.year, 12, 31)), zone)
