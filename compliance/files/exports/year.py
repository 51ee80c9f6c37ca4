"""A stable's year as CSV, as a case file and as a workbook. Each imports again to the same result."""

import json
from collections.abc import Iterable, Iterator
from datetime import date, time
from decimal import Decimal
from functools import cached_property
from io import BytesIO
from zoneinfo import ZoneInfo

from django.utils import timezone
from django.utils.translation import gettext as _

from calculations.assessment import judge
from calculations.enrolment import STABLE_OPTIONAL, STABLE_REQUIRED
from calculations.reading.columns import RECORD_LIST, ROLES
from calculations.records import Record
from calculations.times import Moment, clock_change_notice
from calculations.wording import labels, worded
from calculations.wording.steps import step_value
from compliance.assessments.cases import load_case
from compliance.files.exports.spreadsheets import Row, as_csv, workbook
from compliance.files.labels import header
from compliance.logbook import selectors as logbook
from compliance.registry.models import Stable
from compliance.web.language import LANGUAGE, say

COLUMNS = ROLES[RECORD_LIST]


def record_list_csv(records: Iterable[Record], zone: ZoneInfo) -> bytes:
    rows = (record.as_dict(zone) for record in records)
    return as_csv([COLUMNS, *([fields.get(name) for name in COLUMNS] for fields in rows)])


class YearExport:
    def __init__(self, stable: Stable, year: int) -> None:
        self.stable, self.length = stable, logbook.head(stable).length
        self.loaded = load_case(stable, year, length=self.length, now=timezone.now())

    @cached_property
    def records(self) -> list[Record]:
        """Return the year's records of every kind, and those outside it that its result rests on."""
        current = logbook.entries(self.stable).records().current(up_to=self.length)
        touching = current.touching(self.loaded.reach.start, self.loaded.reach.end)
        return logbook.as_records(touching.order_by("start", "sequence"))

    def csv(self) -> bytes:
        return record_list_csv(self.records, self.stable.zone)

    def json(self) -> bytes:
        case, zone = self.loaded.case, self.stable.zone
        enrolment = {name: value for name, value in case.enrolment.as_dict().items() if value is not None}
        stable = {name: enrolment.pop(name) for name in STABLE_REQUIRED | STABLE_OPTIONAL if name in enrolment}
        content = {
            "year": case.year,
            **enrolment,
            "rules_version": case.enrolment.rules.version,
            "as_of": case.calendar.isoformat(case.now),
            "stable": stable,
            "records": [record.as_dict(zone) | {"id": record.id} for record in self.records],
        }
        return json.dumps(content, indent=1, ensure_ascii=False).encode()

    def xlsx(self) -> bytes:
        result, content = worded(judge(self.loaded.case), LANGUAGE), BytesIO()
        about: list[Row] = [
            (_("Farm"), self.stable.farm.name),
            (_("Stable"), self.stable.name),
            (_("Year"), str(result["year"])),
            (_("Measure"), say(labels.MEASURES[result["measure"]])),
            (_("Rule set"), f"{result['rules']} v{result['rules_version']}"),
            *(
                (
                    step["label"],
                    step_value(step, LANGUAGE),
                    step["sum"],
                    "; ".join(f"{one['document']}, {one['where']}" for one in step["sources"]),
                )
                for step in result["steps"]
            ),
            *((say(labels.CAVEATS[caveat]),) for caveat in result["caveats"]),
        ]
        days = (
            (
                date.fromisoformat(day["date"]),
                say(labels.VERDICTS[day["verdict"]]),
                Decimal(day["hours"]),
                day.get("floor_percent"),
                "; ".join(say(labels.FINDINGS[code]) for code in day["reasons"]),
            )
            for day in result["days"]
        )
        findings = (
            (
                date.fromisoformat(one["date"]),
                one["until"] and date.fromisoformat(one["until"]),
                say(labels.FINDINGS[one["code"]]),
                one["message"],
            )
            for one in result["findings"]
        )
        with workbook(content) as book:
            book.add_sheet(_("The sum"), (_("What"), _("Value"), _("Working"), _("Source")), about, (36, 32, 52, 70))
            widths = (24, 26, 26, 9, 14, 13, 13, 10, 14, 13, 50, 16, 16)
            book.add_sheet(_("Records"), [header(RECORD_LIST, name) for name in COLUMNS], self._record_rows(), widths)
            day_header = (_("Date"), _("Verdict"), _("Hours that count"), _("Floor (%)"), _("Reasons"))
            book.add_sheet(_("Days"), day_header, days, (12, 30, 20, 12, 60))
            finding_header = (_("First day"), _("Last day"), _("Finding"), _("Explanation"))
            book.add_sheet(_("Findings"), finding_header, findings, (13, 14, 40, 110))
        return content.getvalue()

    def _record_rows(self) -> Iterator[Row]:
        zone = self.stable.zone
        for record in self.records:
            cells = record.as_dict(zone) | {"kind": say(labels.KINDS[record.kind]), "start": _cell(record.start, zone)}
            cells |= {
                "end": record.end and _cell(record.end, zone),
                "method": record.method and say(labels.METHODS[record.method]),
            }
            if record.litres_per_m2 is not None and Decimal(f"{record.litres_per_m2:.15g}") == record.litres_per_m2:
                cells["litres_per_m2"] = record.litres_per_m2
            yield [cells.get(name) for name in COLUMNS]


def _cell(moment: Moment, zone: ZoneInfo) -> object:
    """Return a real date cell, unless that would lose an offset, part of a second, or that it is midnight."""
    local = moment.local(zone).replace(tzinfo=None)
    if moment.date_only:
        return local.date()
    is_exact = not local.microsecond and local.time() != time.min and not clock_change_notice(local, zone)
    return local if is_exact else moment.isoformat(zone)
