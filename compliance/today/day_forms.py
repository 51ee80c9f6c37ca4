"""One line of a paper calendar: from its cells to records, and from saved records back to cells."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.day_row import DayRow
from calculations.messages import InvalidInput
from calculations.records import Record
from calculations.vocabulary import Kind, Method
from calculations.wording import labels
from compliance.logbook.forms.fields import TimeOfDayField
from compliance.logbook.models import Entry
from compliance.web.forms import DecimalTextField, choices, with_local_decimals

CARRIED_DOWN = ("herd", "sick_bay")


@dataclass(frozen=True)
class Line:
    """A record's fields, and the cells that are not named as those fields are. A day has one line in each place."""

    fields: dict[str, Any]
    cells: dict[str, str]

    @property
    def place(self) -> str:
        return self.cells["start"]


def place_of(record: Record) -> str | None:
    """Return the first of the cells that would show a record."""
    is_water = record.method == Method.WATER
    return {
        Kind.GRAZING: "out_at",
        Kind.CLEANING: "flushed_at" if is_water else "scraped_at",
        Kind.CLEANING_TOTAL: "water_passes" if is_water else "passes",
        Kind.VENTILATION: "state",
    }.get(record.kind)


def _count(label: Any) -> forms.IntegerField:
    widget = forms.TextInput({"inputmode": "numeric"})
    return forms.IntegerField(label=label, required=False, min_value=0, widget=widget)


class DayForm(forms.Form):
    title: Any
    hint: Any = ""

    def lines(self, day: date, counts: dict[str, int]) -> Iterator[Line]:
        """`counts` are those of the line above, and are updated for the line below."""
        raise NotImplementedError

    def cells_of(self, record: Record, zone: ZoneInfo) -> dict[str, Any]:
        raise NotImplementedError

    def fitting(self, day: date, records: Sequence[Record], zone: ZoneInfo) -> Iterator[Record]:
        """Yield the records that this day's cells can show. The first for each place gets it."""
        for record in records:
            first, last = (moment.local(zone).date() for moment in (record.start, record.end or record.start))
            if place_of(record) in self.fields and first <= day <= last:
                yield record

    def refuse(self, line: Line, error: InvalidInput) -> None:
        for problem in error.problems:
            field = str(problem.path[0]) if problem.path else "start"
            cell = line.cells.get(field, field)
            self.add_error(cell if cell in self.fields else line.place, problem.text(gettext))


class GrazingDayForm(DayForm):
    title = _("Grazing")
    hint = _(
        "Times can be 830, 8u30 or 8:30. Fill in “Went out” only if animals stayed in that were not in the sick bay."
    )

    out_at = TimeOfDayField(label=_("Out"), required=False)
    in_at = TimeOfDayField(label=_("In"), required=False)
    scraped_at = TimeOfDayField(label=_("Scraped"), required=False)
    flushed_at = TimeOfDayField(label=_("Flushed"), required=False)
    litres_per_m2 = DecimalTextField(label=_("l/m²"), required=False)
    herd = _count(_("Herd"))
    out = _count(_("Went out"))
    sick_bay = _count(_("Sick bay"))

    def lines(self, day: date, counts: dict[str, int]) -> Iterator[Line]:
        counts.update({name: self.cleaned_data[name] for name in CARRIED_DOWN if self.cleaned_data[name] is not None})
        typed: dict[str, Any] = self.cleaned_data | counts
        if typed["out"] is None:
            typed["out"] = max(counts.get("herd", 0) - counts.get("sick_bay", 0), 0)
        row = DayRow(day=day, **typed)
        if row.litres_per_m2 and row.flushed_at is None:
            self.add_error("flushed_at", _("Give the time of flushing too."))
        if row.out_at is None and row.in_at is not None:
            yield Line({"end": datetime.combine(day, typed["in_at"])}, {"end": "in_at", "start": "out_at"})
        yield from (Line(*record) for record in row.records())

    def cells_of(self, record: Record, zone: ZoneInfo) -> dict[str, Any]:
        start, end = (moment and f"{moment.local(zone):%H:%M}" for moment in (record.start, record.end))
        if record.kind == Kind.CLEANING:
            return with_local_decimals({**record.details(), place_of(record) or "": start})
        out = None if record.out + record.sick_bay == record.herd else record.out
        return {"out_at": start, "in_at": end, "herd": record.herd, "sick_bay": record.sick_bay, "out": out}

    def fitting(self, day: date, records: Sequence[Record], zone: ZoneInfo) -> Iterator[Record]:
        """Two times of day cannot show a group, or a day and more. A window has the passes up to its end."""
        today = [one for one in records if one.start.local(zone).date() == day and not one.group]
        windows = (one for one in today if one.kind == Kind.GRAZING)
        window = next((one for one in windows if _length(one, zone) < timedelta(hours=23, minutes=59)), None)
        yield from filter(None, [window])
        if window and window.end:
            today = [one for one in records if window.start <= one.start < window.end]
        yield from (one for one in today if one.kind == Kind.CLEANING)


class TotalsDayForm(DayForm):
    title = _("The floor, on each day")

    passes = _count(_("Passes"))
    water_passes = _count(_("Flushes"))
    day_litres = DecimalTextField(label=_("l/m² in all"), required=False)

    def lines(self, day: date, counts: dict[str, int]) -> Iterator[Line]:
        typed, total = self.cleaned_data, {"kind": Kind.CLEANING_TOTAL, "start": day}
        if typed["passes"] is not None:
            yield Line(total | {"method": Method.SCRAPER, "passes": typed["passes"]}, {"start": "passes"})
        if typed["water_passes"] is not None or typed["day_litres"]:
            water = {"method": Method.WATER, "passes": typed["water_passes"], "litres_per_m2": typed["day_litres"]}
            yield Line(
                total | water, {"start": "water_passes", "passes": "water_passes", "litres_per_m2": "day_litres"}
            )

    def cells_of(self, record: Record, zone: ZoneInfo) -> dict[str, Any]:
        if record.method != Method.WATER:
            return {"passes": record.passes}
        return {"water_passes": record.passes, "day_litres": with_local_decimals(record.details())["litres_per_m2"]}


class VentilationDayForm(DayForm):
    title = _("Ventilation")

    state = forms.ChoiceField(
        label=_("Ventilation"), required=False, choices=lambda: [("", "–"), *choices(labels.VENTILATION_STATES)]
    )

    def lines(self, day: date, counts: dict[str, int]) -> Iterator[Line]:
        if state := self.cleaned_data["state"]:
            yield Line({"kind": Kind.VENTILATION, "start": day, "state": state}, {"start": "state"})

    def cells_of(self, record: Record, zone: ZoneInfo) -> dict[str, Any]:
        return {"state": record.state}


DAY_FORMS: dict[Kind, type[DayForm]] = {
    Kind.GRAZING: GrazingDayForm,
    Kind.CLEANING_TOTAL: TotalsDayForm,
    Kind.VENTILATION: VentilationDayForm,
}


def day_form_for(enrolment: Entry | None) -> type[DayForm]:
    """A stable that has no grid of its own may still log grazing, which counts once it is enrolled for that."""
    return DAY_FORMS[(enrolment and enrolment.measure.week_grid) or Kind.GRAZING]


def _length(window: Record, zone: ZoneInfo) -> timedelta:
    return (window.end or window.start).local(zone) - window.start.local(zone)
