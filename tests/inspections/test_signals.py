from datetime import UTC, date, datetime, timedelta
from itertools import groupby

import pytest

from compliance.demo.logbooks import dairy_year
from compliance.inspections import screening
from compliance.inspections.screening.wording import TEXTS, signal_text
from compliance.inspections.services import leads
from compliance.inspections.services.cases import open_case
from compliance.statements.services import issue
from tests.cases import cleaning, grazing, record, total, vacancy
from tests.farm import SUCKLERS, VEAL, text
from tests.inspections.visiting import Visiting, screened


def days(count, *, at="08:{minute:02}", back="15:00", cleaned=None, first=date(2025, 5, 1), **counts):
    for number in range(count):
        day = first + timedelta(days=number)
        yield grazing(f"{day}T{at.format(minute=number % 50)}", f"{day}T{back}", **counts)
        yield cleaning(f"{day}T{cleaned or '09:00'}")


def passes(count_of_days, minutes_apart):
    for day in range(1, count_of_days + 1):
        first = datetime.fromisoformat(f"2025-05-{day:02}T01:00")
        yield from (
            cleaning((first + timedelta(minutes=minutes_apart * number)).isoformat(), "robot") for number in range(12)
        )


def codes(logbook, year=2025):
    return {signal["code"] for signal in screened(logbook, year).signals}


def test_an_honest_farm_with_a_robot_and_monthly_imports_sets_off_nothing(logbook, inspector, clock):
    """Its robot keeps a schedule. It imports that log and its day sheet each month, also after a visit."""
    clock.move_to(datetime(2025, 1, 1, tzinfo=UTC))
    logbook.enrol(floor="c", interventions=["scrape_12x"], committed_percent=15)
    records = sorted(dairy_year(2025, herd=94, robot=True), key=lambda one: one["start"])
    columns = ("kind", "start", "end", "herd", "out", "sick_bay", "method")
    for month, of_the_month in groupby(records, lambda one: one["start"].month):
        if month == 7:
            clock.move_to(datetime(2025, 7, 20, 9, tzinfo=UTC))
            Visiting(inspector, logbook).observe("confirmed", "2025-07-20T11:00")
        rows = [one | {"start": one["start"].replace(minute=50)} if "method" in one else one for one in of_the_month]
        clock.move_to(datetime(2025 + month // 12, month % 12 + 1, 6, tzinfo=UTC))
        logbook.import_file(
            "\n".join([",".join(columns), *(",".join(str(row.get(name, "")) for name in columns) for row in rows)])
        )
    issue(user=logbook.user, farm=logbook.stable.farm, year=2025, language="en")
    logbook.enrol(2026, places=120)
    lead = screened(logbook)
    year = leads.load_year(lead.assessment)

    assert (len(year.passes) > 4000, len(year.windows) > 150, lead.reduction_percent > 15) == (True, True, True)
    assert {check.__name__: check(year) for check in screening.CHECKS} == dict.fromkeys(TEXTS)


@pytest.mark.parametrize(
    ("code", "fires", "stays_quiet", "text"),
    [
        ("entered_late", days(3), days(2), "Records entered late: 3 of 3"),
        ("one_sitting", days(60), days(59), "60 days entered in one sitting"),
        ("same_times", days(14, at="08:00"), days(13, at="08:00"), "The same times out and in, 14 times in a row"),
        (
            "windows_at_the_limit",
            days(10, at="08:00", back="12:10"),
            days(10, at="08:00", back="12:11"),
            "Windows only just long enough: 10 of 10",
        ),
        (
            "cleanings_at_the_limit",
            days(10, at="08:00", cleaned="09:50"),
            days(10, at="08:00", cleaned="09:49"),
            "Cleaned only just in time: 10 of 10 windows",
        ),
        ("bunched_passes", passes(5, 22), passes(5, 23), "Passes bunched together on 5 days"),
        (
            "large_sick_bay",
            days(10, out=92, sick_bay=8),
            days(10, out=93, sick_bay=7),
            "A sick bay of 8 beside 100 places",
        ),
        ("herd_far_from_places", days(5, herd=59, out=59), days(5, herd=60, out=60), "A herd of 59 on 100 places"),
        ("herd_far_from_places", days(5, herd=116, out=116), days(5, herd=115, out=115), "A herd of 116 on 100 places"),
        (
            "long_dairy_windows",
            [grazing("06-01T08:00", "06-01T20:00"), grazing("06-01T20:00", "06-02T08:01")],
            [grazing("06-01T08:00", "06-02T08:00")],
            "Dairy windows longer than a day: 1",
        ),
        (
            "winter_grazing",
            days(7, first=date(2025, 2, 22)),
            days(7, first=date(2025, 2, 23)),
            "7 days of grazing in winter",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) and " " not in value else "",
)
def test_a_signal_fires_from_its_threshold(another, code, fires, stays_quiet, text):
    suspect, other = another("Suspect"), another("Other")
    for logbook, records in ((suspect, fires), (other, stays_quiet)):
        logbook.enrol()
        logbook.log(*records)
    figure = suspect.assess()

    assert [signal_text(one) for one in screened(suspect).signals if one["code"] == code] == [text]
    assert code not in codes(other)
    assert suspect.assess() == figure


def test_a_large_enrolled_sick_bay_and_a_winter_at_pasture_fire_but_an_empty_calf_house_does_not(logbook):
    logbook.enrol(sick_bay_places=20)
    assert codes(logbook) == {"large_sick_bay"}
    logbook.log(vacancy("01-01", "03-15"), record("floor_cleared", "01-02"), record("pit_emptied", "01-02"))
    logbook.enrol(fields=SUCKLERS)
    assert "winter_grazing" in codes(logbook)
    logbook.enrol(fields=VEAL)
    assert "winter_grazing" not in codes(logbook)


@pytest.fixture
def visited(logbook, inspector, clock):
    """At 11:00 an inspector found animals inside, while the herd was logged as out since 06:00."""
    logbook.enrol(2026)
    logbook.short = logbook.log(grazing("2026-06-14T08:00", "2026-06-14T11:00"), cleaning("2026-06-14T08:30"))
    logbook.open = logbook.log(grazing("2026-06-15T06:00"), cleaning("2026-06-15T06:30"))
    logbook.good = logbook.log(grazing("2026-06-13T12:00", "2026-06-13T19:00"), cleaning("2026-06-13T12:30"))
    clock.shift(timedelta(hours=1))
    Visiting(inspector, logbook).observe("animals_inside", "2026-06-15T11:00")
    clock.shift(timedelta(hours=8))
    return logbook


@pytest.mark.parametrize(
    ("change", "fires"),
    [
        (lambda one: one.correct(one.short, grazing("2026-06-14T08:00", "2026-06-14T12:00")), True),
        (lambda one: one.close(one.open, "2026-06-15T10:55"), True),
        (lambda one: one.close(one.open, "2026-06-15T11:00"), True),
        (lambda one: one.log(grazing("2026-06-01T08:00", "2026-06-01T15:00"), cleaning("2026-06-01T08:30")), True),
        (lambda one: one.correct(one.good, grazing("2026-06-13T12:00", "2026-06-13T18:00")), False),
        (lambda one: one.close(one.open, "2026-06-15T15:00"), False),
        (lambda one: one.log(grazing("2026-06-14T14:00", "2026-06-14T20:00"), cleaning("2026-06-14T14:30")), False),
    ],
    ids=[
        "lengthened",
        "closed before the sighting",
        "closed at it",
        "backdated",
        "shortened",
        "closed after it",
        "yesterday's",
    ],
)
def test_only_changes_in_the_farms_favour_after_a_visit_fire(visited, change, fires):
    change(visited)

    assert ("favourable_changes" in codes(visited, 2026)) == fires


def test_closing_a_window_that_ended_just_before_a_visit_does_not_fire(logbook, visiting, clock):
    logbook.enrol(2026)
    window = logbook.log(grazing("2026-06-15T04:00"), cleaning("2026-06-15T04:30"))
    visiting.start()
    clock.shift(600)
    logbook.close(window, "2026-06-15T09:45")

    assert (codes(logbook, 2026), logbook.assess(2026)["counted_hours"]) == (set(), "5.75")


def test_dropping_a_commitment_during_a_case_fires_and_the_case_keeps_its_figures(logbook, inspector, desk, clock):
    logbook.enrol(committed_percent=5)
    logbook.assess()
    case, _ = open_case(user=inspector, stable=logbook.stable, year=2025, subject="Short", text="Nothing earned")
    clock.shift(60)
    logbook.enrol()

    assert codes(logbook) == {"changed_enrolment", "favourable_correction"}
    assert "0.0% was earned against a commitment of 5.0%" in text(desk.get(case.get_absolute_url()))


def test_logging_a_rejected_pass_again_a_minute_off_fires(logbook, visiting, clock):
    logbook.enrol(2026)
    visiting.rule_on(logbook.log(cleaning("2026-06-14T08:30"), grazing("2026-06-14T08:00", "2026-06-14T15:00")))
    clock.shift(60)
    logbook.log(cleaning("2026-06-14T08:31"))

    assert codes(logbook, 2026) == {"favourable_changes"}


def test_changes_after_a_statement_fire_and_those_before_it_do_not(grazed, clock):
    grazed.enrol(places=101)
    grazed.correct(grazed.first, grazing("04-01T06:00", "04-01T14:00"))
    clock.shift(60)
    issue(user=grazed.user, farm=grazed.stable.farm, year=2025, language="en")
    assert not codes(grazed) & {"favourable_changes", "changed_enrolment"}

    clock.shift(60)
    grazed.enrol(places=102)
    grazed.correct(grazed.first, grazing("04-01T06:00", "04-01T15:00"))
    assert codes(grazed) >= {"favourable_changes", "changed_enrolment"}


def test_a_planned_visit_and_an_inspectors_own_correction_set_off_nothing(logbook, visiting, clock):
    enrolment = logbook.enrol(2026)
    clock.shift(60)
    logbook.enrol(2026, sick_bay_places=5)
    clock.shift(60)
    visiting.start()
    clock.shift(60)
    visiting.rule_on(enrolment, places=80)

    assert codes(logbook, 2026) == set()


def test_the_sweep_finds_what_is_unscreened_or_from_before_the_work_list(grazed):
    screened(grazed)
    assert list(leads.stables_to_screen()) == []
    grazed.withdraw(grazed.first)
    grazed.assess()
    assert list(leads.stables_to_screen()) == [grazed.stable.id]
    screened(grazed).delete()
    assert list(leads.stables_to_screen()) == [grazed.stable.id]
    assert screened(grazed).signal_count == 2


RUBBER = {"interventions": ["scrape_12x", "rubber_90"]}


@pytest.mark.parametrize(
    ("correction", "fires"),
    [
        (RUBBER, True),
        ({"floor": "d"}, True),
        ({"changes": [{"from": "2026-01-02", **RUBBER}]}, True),
        ({"changes": [{"from": "2026-06-10", **RUBBER}]}, False),
        ({"interventions": []}, False),
    ],
)
def test_a_favourable_correction_fires_without_a_visit_and_a_change_entered_in_time_does_not(
    logbook, correction, fires
):
    logbook.enrol(2026, interventions=["scrape_12x"])
    logbook.log(total("2026-01-01", "2026-06-14", passes=12))
    logbook.enrol(2026, **{"interventions": ["scrape_12x"]} | correction)

    assert ("favourable_correction" in codes(logbook, 2026)) == fires


@pytest.mark.parametrize(("back", "fires"), [("07:00", True), ("06:00", False)])
def test_passes_only_while_the_herd_is_out_fire(logbook, back, fires):
    logbook.enrol(interventions=["scrape_12x"])
    logbook.log(*passes(5, 30), *(grazing(f"05-0{day}T00:30", f"05-0{day}T{back}") for day in range(1, 6)))

    assert ("passes_only_while_out" in codes(logbook)) == fires


@pytest.mark.parametrize(("hours", "fires"), [((6, 12, 18), True), ((8,), False), (range(6, 13), False)])
def test_totals_far_above_the_timed_passes_fire(logbook, hours, fires):
    logbook.enrol(interventions=["scrape_12x"])
    timed = (cleaning(f"05-0{day}T{hour:02}:00") for day in range(1, 6) for hour in hours)
    logbook.log(total("05-01", "05-31", passes=12), *timed)

    assert ("totals_above_timed_passes" in codes(logbook)) == fires
