import pytest

from tests.cases import cleaning, grazing, record
from tests.farm import VEAL, text

MONDAY = {"out_at": "8u", "in_at": "1530", "scraped_at": "8.20", "herd": "90", "out": "88", "sick_bay": "2"}


@pytest.fixture
def save(web, logbook):
    def post(**days):
        cells = {f"2025-06-0{day[-1]}-{name}": typed for day, row in days.items() for name, typed in row.items()}
        return web.post(f"{logbook.url}/week/2025-06-04/", cells, follow=True)

    return post


def errors(page):
    days = page.context["grid"].days
    return {(day.date.day, name): found[0] for day in days for name, found in day.form.errors.items()}


@pytest.fixture
def change(web, logbook):
    """Open the week, as a browser would, and send it back with some cells changed."""

    def post(meanwhile=lambda: None, **days):
        url, cells = f"{logbook.url}/week/2025-06-04/", {}
        for day in web.get(url).context["grid"].days:
            cells |= {field.html_name: "" if field.value() is None else field.value() for field in day.form}
            cells[day.shown_name] = [entry.uid for entry in day.shown]
        meanwhile()
        cells |= {f"2025-06-0{day[-1]}-{name}": typed for day, row in days.items() for name, typed in row.items()}
        return web.post(url, cells, follow=True)

    return post


def test_a_week_is_stored_with_counts_carried_down_and_only_once(save, logbook):
    week = {"day2": MONDAY, "day4": {"out_at": "9", "in_at": "16", "flushed_at": "9u10", "litres_per_m2": "0,5"}}

    assert "4 records saved." in text(save(**week))
    assert logbook.records()[2:] == [
        grazing("06-04T09:00:00+02:00", "06-04T16:00:00+02:00", herd=90, out=88, sick_bay=2),
        {"kind": "cleaning", "start": "2025-06-04T09:10:00+02:00", "method": "water", "litres_per_m2": "0.5"},
    ]
    assert "0 records saved." in text(save(**week))


def test_all_mistakes_show_at_their_cells_and_nothing_is_stored_or_lost(save, logbook):
    page = save(
        day2=MONDAY,
        day3={"out_at": "25u"},
        day4={"out_at": "8", "in_at": "8"},
        day5={"in_at": "15"},
        day6={"flushed_at": "9"},
        day7={"litres_per_m2": "0,5"},
        day8={"out_at": "8", "out": "91"},
    )

    assert (logbook.length, 'value="25u"' in page.text, 'value="1530"' in page.text) == (0, True, True)
    assert errors(page) == {
        (3, "out_at"): "Enter a time such as 8:30.",
        (4, "in_at"): "The end must be after the start.",
        (5, "out_at"): "Give the time out too.",
        (6, "litres_per_m2"): "This field is required.",
        (7, "flushed_at"): "Give the time of flushing too.",
        (8, "out"): "91 out and 2 in the sick bay is more than the herd of 90.",
    }


def test_a_night_outside_ends_on_the_next_day_and_says_so(save, logbook):
    page = save(day2=MONDAY | {"out_at": "23u", "in_at": "6u", "scraped_at": "0u30"})

    assert "is logged as back in on the next day" in text(page)
    assert [(one["start"][8:16], one.get("end", "")[8:16]) for one in logbook.records()] == [
        ("02T23:00", "03T06:00"),
        ("03T00:30", ""),
    ]


def test_a_time_in_alone_closes_that_days_open_window(save, logbook):
    logbook.log(grazing("06-02T08:00"))
    save(day2={"in_at": "15u"})

    assert logbook.records()[0]["end"] == "2025-06-02T15:00:00+02:00"


@pytest.mark.parametrize("logged", [grazing("06-02T09:00", "06-02T14:00"), grazing("06-02T08:00")])
def test_a_window_that_is_in_the_logbook_otherwise_is_not_doubled(save, logbook, logged):
    logbook.log(logged)

    assert "overlaps a window" in errors(save(day2=MONDAY))[2, "out_at"]


def test_this_week_stops_at_today(web, logbook):
    assert [day.date.day for day in web.get(f"{logbook.url}/week/2030-01-01/").context["grid"].days] == [15]


def test_a_calf_house_gets_a_ventilation_column(save, logbook):
    logbook.enrol(2025, VEAL)
    save(day2={"state": "active"}, day3={"state": "off"})

    assert [(one["start"], one["state"]) for one in logbook.records()] == [
        ("2025-06-02", "active"),
        ("2025-06-03", "off"),
    ]


def test_the_number_out_follows_the_herd_unless_it_is_typed(save, logbook):
    save(day2=MONDAY | {"out": "80"}, day3={"out_at": "8", "in_at": "15", "herd": "92"})

    assert [window["out"] for window in logbook.records() if window["kind"] == "grazing"] == [80, 90]


@pytest.mark.parametrize(
    ("out_at", "later", "end"),
    [("8u", MONDAY, "02T15:30"), ("20u", {"in_at": "6u"}, "03T06:00")],
    ids=["whole line", "night"],
)
def test_a_line_that_was_left_open_can_be_finished(save, logbook, out_at, later, end):
    save(day2=MONDAY | {"out_at": out_at, "in_at": "", "scraped_at": ""})
    pages = [save(day2=later) for _ in range(2)]

    assert [errors(page) for page in pages] == [{}, {}]
    assert [window["end"][8:16] for window in logbook.records() if window["kind"] == "grazing"] == [end]


def test_saved_values_stand_in_the_cells_and_saving_them_again_changes_nothing(change, logbook):
    night = [grazing("06-03T22:00:17", "06-04T06:00", out=80, note="Hot"), cleaning("06-04T00:10", "manual")]
    logbook.log(grazing("06-02T08:00"), cleaning("06-02T08:30", "water", "0.5"), *night)
    page = change()

    monday, tuesday, wednesday = (day.form.initial for day in page.context["grid"].days[:3])
    assert (monday["out_at"], monday["flushed_at"], monday["litres_per_m2"]) == ("08:00", "08:30", "0.5")
    assert (tuesday["in_at"], tuesday["scraped_at"], tuesday["out"], wednesday) == ("06:00", "00:10", 80, {})
    assert (logbook.length, "0 records saved." in text(page)) == (4, True)


def test_a_changed_cell_corrects_its_record_and_keeps_what_no_cell_shows(change, logbook):
    logbook.log(grazing("06-02T08:00:17", "06-02T11:00", note="Dry"), cleaning("06-02T08:30", "manual"))
    change(day2={"in_at": "15u", "scraped_at": "845"})

    assert logbook.records() == [
        grazing("06-02T08:00:17+02:00", "06-02T15:00:00+02:00", sick_bay=0, note="Dry"),
        cleaning("06-02T08:45:00+02:00", "manual"),
    ]


def test_emptied_cells_withdraw_only_what_they_showed(change, logbook):
    logbook.log(grazing("06-02T08:00", "06-02T15:00"), cleaning("06-02T08:30"))
    change(lambda: logbook.log(grazing("06-03T08:00", "06-03T15:00")), day2={"out_at": "", "in_at": ""})

    assert [one["start"][8:16] for one in logbook.records()] == ["02T08:30", "03T08:00"]


def test_an_inspectors_entry_is_listed_and_has_no_cell(change, logbook, inspector):
    logbook.overrule(inspector, logbook.log(grazing("06-02T08:00", "06-02T15:00")), out=1)
    monday = change().context["grid"].days[0]

    assert (monday.shown, len(monday.others), logbook.length) == ([], 1, 2)


def test_days_of_a_range_can_be_changed_one_by_one(change, logbook):
    logbook.enrol(2025, VEAL)
    logbook.log(record("ventilation", "05-30", "06-10", state="off"))
    change(day3={"state": "active"}, day5={"state": ""})

    assert [(one["start"][5:], one["end"][5:], one["state"]) for one in logbook.records()] == [
        ("05-30", "06-02", "off"),
        ("06-03", "06-03", "active"),
        ("06-04", "06-04", "off"),
        ("06-06", "06-10", "off"),
    ]


def test_each_day_shows_its_verdict_at_once(save, logbook):
    logbook.enrol(2025)
    page = text(save(day2=MONDAY, day3=MONDAY | {"in_at": "10u"}))

    assert ("2 Counted" in page, "3 Not counted: " in page, "✓" in page) == (True, True, False)
