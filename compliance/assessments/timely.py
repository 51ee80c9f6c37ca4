"""Reading when a year's records and terms were received. Only what was amended, or may be late, is read whole."""

from collections import defaultdict
from datetime import timedelta
from fractions import Fraction
from typing import Any, cast

from calculations import Result
from calculations.assessment import judge
from calculations.measures import KINDS
from calculations.timeliness import Source, Timeliness, Version, timeliness
from calculations.vocabulary import Kind
from compliance.assessments.cases import LoadedCase
from compliance.logbook import selectors as logbook
from compliance.logbook.lateness import source_of, terms_in
from compliance.logbook.models import Action
from compliance.registry.models import Stable

WHOSE = ("author_role", "origin__channel", "device_time")


def judge_with_timeliness(stable: Stable, loaded: LoadedCase, length: int) -> tuple[Result, Timeliness]:
    case, result = loaded.case, judge(loaded.case)
    entries = logbook.entries(stable, length)
    kinds = set(KINDS[case.enrolment.measure])
    late = entries.received_after(timedelta(days=case.enrolment.rules.timely_days))
    amended = entries.corrections_and_withdrawals().filter(kind__in=kinds).values("record_id")
    others = late.filter(kind__in=kinds - {Kind.CLEANING}).values("record_id")
    doubtful = entries.filter(record_id__in=amended.union(others))
    rows = sorted(doubtful.values_list("sequence", "action", "recorded_at", *WHOSE, *logbook.RECORD_COLUMNS))
    histories = defaultdict(list)
    for record, (_, action, at, *whose) in zip(
        logbook.records_in(row[6:] for row in rows), (row[:6] for row in rows), strict=True
    ):
        histories[record.id].append(Version(record, action == Action.WITHDRAW, at, _source(*whose)))
    passes = late.filter(kind__in=kinds & {Kind.CLEANING}, start__range=(loaded.reach.start, loaded.reach.end))
    late_passes = {
        str(record_id): source
        for record_id, *whose in passes.values_list("record_id", *WHOSE)
        if (source := _source(*whose)) and str(record_id) not in histories
    }
    enrolled = entries.enrolments().filter(year__in=[case.year - 1, case.year])
    terms = [terms_in(one.canonical(), one.recorded_at) for one in sorted(enrolled, key=lambda one: one.sequence)]
    reduction = Fraction(result["reduction_percent"])
    found = timeliness(case, reduction, histories=histories, terms=terms, late_passes=late_passes)
    return cast(Result, result | found.as_result()), found


def _source(*whose: Any) -> Source | None:
    role, channel, device_time = whose
    return source_of(role, channel, is_tapped=device_time is not None)
