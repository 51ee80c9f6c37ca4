from datetime import timedelta

import pytest

from calculations import InvalidInput
from calculations.models.measuring_day import CONCENTRATIONS
from calculations.models.series import summarise
from calculations.reading.analyser import read_analyser
from calculations.times import DEFAULT_ZONE
from tests import made_up
from tests.calculations.models.measured import DAY, HEADER, as_csv, readings

MEANS = pytest.approx({name: DAY[name] for name in CONCENTRATIONS}, rel=0.001)


def read(content):
    frame, notices = read_analyser(content, DEFAULT_ZONE)
    series = summarise(frame)
    return series, " ".join(map(str, [*notices, *series.notices]))


def dutch():
    header = [
        "Datum",
        "Tijd",
        "NH₃ stal [mg/m³]",
        "NH₃ buiten in mg/m3",
        "CO2 uitgaande lucht (ppm)",
        "CO2 ingaande lucht (mg/m³)",
    ]
    rows = (
        [
            f"{at:%d/%m/%Y}",
            f"{at:%H:%M}",
            *(
                f"{value:,.4f}".translate(str.maketrans(",.", ".,"))
                for value in (a * 17 / 24, b * 17 / 24, c, d * 44 / 24)
            ),
        ]
        for at, a, b, c, d in readings()
    )
    return b"Meetrapport\n\n" + as_csv(rows, header, ";")


def one_point_at_a_time():
    """Two points inside that differ, of which one is read twice as often."""
    for number, (at, nh3, nh3_outside, co2, co2_outside) in enumerate(readings()):
        yield [at, "Stal 1", nh3 + 0.5, co2 + 100]
        yield [at, "Buiten", nh3_outside, co2_outside]
        if number % 2:
            yield [at, "Stal 2", nh3 - 0.5, co2 - 100]


def one_gas_at_a_time():
    for at, nh3, nh3_outside, co2, co2_outside in readings():
        yield from ([at, "Inside", "NH3", nh3 * 17 / 24, "mg/m3"], [at, "Outside", "NH3", nh3_outside, "ppm"])
        yield from ([at, "Inside", "CO2", co2, "ppm"], [at, "Outside", "CO2", co2_outside, "ppm"])


def test_sampling_points_weigh_the_same_and_are_named():
    series, notices = read(as_csv(one_point_at_a_time(), ["Tijdstip", "Meetpunt", "NH3 (ppm)", "CO2 (ppm)"]))

    assert (series.means, "averaged: “Stal 1”, “Stal 2”" in notices) == (MEANS, True)


def test_a_column_about_a_sensor_is_no_sampling_point():
    header = [*HEADER, "NH3 inside SD (ppm)", "NH3 inside mode"]
    series, notices = read(as_csv(([*row, row[1] / 50, row[3] // 300] for row in readings()), header))

    assert (series.means, notices.count("names no concentration")) == (MEANS, 2)


@pytest.mark.parametrize(("peak", "mean", "notice"), [(999.9, 2.1, "left out: 1"), (38.1, 2.35, "kept: 1")])
def test_an_error_code_is_left_out_and_any_other_peak_is_kept(peak, mean, notice):
    rows = list(readings())
    rows[72][1] = peak
    series, notices = read(as_csv(rows))

    assert (series.means["nh3_inside_ppm"], notice in notices) == (pytest.approx(mean, abs=0.005), True)


def test_a_drifting_clock_does_not_shorten_a_day_and_a_sensor_at_zero_is_named():
    rows = [[at, nh3, 0, *co2] for at, nh3, _, *co2 in readings()]
    rows[-1][0] -= timedelta(seconds=40)
    series, notices = read(as_csv(rows))

    assert (series.hours, "read 0 throughout" in notices) == (24, True)


@pytest.mark.parametrize(
    "content",
    [
        lambda: as_csv(readings()),
        lambda: as_csv(reversed([*readings(), *readings(2)])),
        dutch,
        lambda: as_csv(one_gas_at_a_time(), ["Time", "Location", "Gas", "Value", "Unit"]),
        lambda: as_csv(
            [["", "ppb", "ppb", "ppm", "ppm"], *([at, a * 1000, b * 1000, c, d] for at, a, b, c, d in readings())],
            [title.removesuffix(" (ppm)") for title in HEADER],
        ),
        lambda: as_csv(readings()).replace(b".1,", ".\N{FULLWIDTH DIGIT ONE},".encode()),
        lambda: made_up.xlsx({"About": [["Made up"]], "Data": [HEADER, *readings()]}),
    ],
    ids=["plain", "unsorted and repeated", "Dutch in mg", "a row per gas", "units in a row", "wide digits", "workbook"],
)
def test_each_form_gives_the_same_means(content):
    series, notices = read(content())

    assert (series.means, series.hours, series.faults, notices) == (MEANS, 24, [], "")
    assert series.start.isoformat() == "2025-01-15T07:00:00+00:00"


@pytest.mark.parametrize(("lost_hours", "faults"), [(2, []), (3, ["gaps"])])
def test_gaps(lost_hours, faults):
    rows = list(readings())
    series, notices = read(as_csv(rows[:30] + rows[30 + 6 * lost_hours :]))

    assert (series.faults, series.hourly["co2_inside_ppm"].count(None)) == (faults, lost_hours)
    assert f"{lost_hours} of 24" in notices


@pytest.mark.parametrize(
    ("value", "notice"),
    [("", "was dead"), (0, "was dead"), (-999, "was dead"), ("ERR", "was dead"), (7.7, "was stuck")],
)
def test_a_dead_or_stuck_sensor_is_left_out_and_is_a_fault_only_if_it_was_the_only_one(value, notice):
    with_another, notices = read(as_csv([[*row, value] for row in readings()], [*HEADER, "NH3 inside 2 (ppm)"]))
    alone, _ = read(as_csv([at, value, *others] for at, _, *others in readings()))

    assert (with_another.means, with_another.faults, f"“NH3 inside 2 (ppm)” {notice}" in notices) == (MEANS, [], True)
    assert (alone.faults, alone.means) == (["sensor_fault"], {})


def test_a_short_day_and_what_was_assumed_are_told():
    series, notices = read(
        as_csv([*readings(20), ["Mean", 2, 0, 800, 400]], ["time", "NH3_in", "NH3_out", "CO2_in", "CO2_out"])
    )

    assert series.hours == 20
    for expected in ("names no unit", "“In” was read as inside", "left out: 1, from line 122"):
        assert expected in notices


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"Timestamp,Status\n2025-01-01 10:00,done", "No header"),
        (as_csv([row[:4] for row in readings()], HEADER[:4]), "each needed inside and outside"),
        (
            b"Unit: mg/m3\n" + as_csv(readings(), [title.removesuffix(" (ppm)") for title in HEADER]),
            "A unit stands above",
        ),
        (as_csv([]), "No row has"),
        (as_csv([*readings(1), *readings(1, "2025-03-01T00:00")]), "more than 7 days"),
    ],
    ids=["another file", "no outside CO2", "unit above", "no rows", "weeks"],
)
def test_refusals(content, message):
    with pytest.raises(InvalidInput, match=message):
        read(content)


def numbered_columns():
    return as_csv(readings(), ["Time", "NH3_1 (ppm)", "NH3_2 (ppm)", "CO2 1 (ppm)", "CO2 ch2 (ppm)"])


def numbered_rows():
    rows = (row for at, a, b, c, d in readings() for row in ([at, 1, a, c], [at, 2, b, d], [at, 13, a, c]))
    return as_csv(rows, ["Time", "Channel", "NH3 (ppm)", "CO2 (ppm)"])


@pytest.mark.parametrize(("content", "inside"), [(numbered_columns, "1"), (numbered_rows, "1, 13")])
def test_numbered_points_are_read_once_those_outside_are_given(content, inside):
    with pytest.raises(InvalidInput, match="give the numbers of those outside"):
        read(content())
    with pytest.raises(InvalidInput, match="known only by the number 3"):
        read_analyser(content(), DEFAULT_ZONE, outside=[2, 3])
    frame, notices = read_analyser(content(), DEFAULT_ZONE, outside=[2])

    assert summarise(frame).means == MEANS
    assert list(map(str, notices)) == [f"Numbered points read as outside: 2. As inside: {inside}."]


def changed(column, value, when=lambda index: True):
    rows = list(readings())
    for index in filter(when, range(len(rows))):
        rows[index][column] = value(rows[index][column]) if callable(value) else value
    return rows


@pytest.mark.parametrize(("ppm", "faults"), [(0.2, []), (0.21, ["sensor_fault"]), (1.5, ["sensor_fault"])])
def test_only_clean_air_may_read_the_same_all_day(ppm, faults):
    assert read(as_csv(changed(2, ppm)))[0].faults == faults


@pytest.mark.parametrize(("share", "mean"), [(0.09, 2.1), (0.2, 1.26)])
def test_an_inside_point_that_reads_next_to_nothing_does_not_halve_the_ammonia(share, mean):
    series, notices = read(as_csv([[*row, row[1] * share] for row in readings()], [*HEADER, "NH3 inside 2 (ppm)"]))

    assert (series.means["nh3_inside_ppm"], "was dead" in notices) == (pytest.approx(mean), mean == 2.1)


@pytest.mark.parametrize(("column", "codes_in_six"), [(4, 1), (1, 4), (3, 3)])
def test_error_codes_are_left_out_however_many_or_near(column, codes_in_six):
    series, notices = read(as_csv(changed(column, 999.9, lambda index: index % 6 < codes_in_six)))

    assert (series.means, f"left out: {24 * codes_in_six}" in notices) == (MEANS, True)


def test_999_ppm_among_such_readings_is_a_reading():
    rows = changed(3, lambda ppm: ppm + 180)
    rows[0][3] = 999

    assert read(as_csv(rows))[1] == ""


@pytest.mark.parametrize(("hours", "faults"), [(2, []), (3, ["co2_not_above_outside"])])
def test_hours_without_a_rise_in_co2_are_named_though_the_mean_has_one(hours, faults):
    series, notices = read(as_csv(changed(3, lambda ppm: ppm / 3, lambda index: index < 6 * hours)))

    assert (series.faults, f"not above that outside: {hours} of 24" in notices) == (faults, True)


def test_grouped_thousands_of_co2_and_a_detection_limit_are_read():
    rows = [
        [at, f"{nh3:.3f}", "<0,2", f"{round(co2 + 180):,}".replace(",", "."), outside]
        for at, nh3, _, co2, outside in readings()
    ]
    series, notices = read(as_csv(rows, delimiter=";"))

    assert series.means == pytest.approx({**MEANS.expected, "co2_inside_ppm": 1000}, rel=0.001)
    assert "half that limit" in notices


def by_point(header, cells, delimiter=","):
    rows = (row for at, a, b, c, d in readings() for row in (cells(at, 1, a, c), cells(at, 2, b, d)))
    return as_csv(rows, header, delimiter)


def in_mg(nh3):
    return round(nh3 * 17 / 24, 5)


def padded():
    header = ["DATE", "TIME", "Pos", "CO2_dry", "CO2", "NH3_raw", "NH3"]
    text = by_point(
        header, lambda at, *row: [*str(at).split(), *(f"{n:.4E}" for n in (row[0], 900, row[2], 9, row[1]))]
    )
    return "\n".join(
        "".join(cell.ljust(16) for cell in line.split(",")) for line in text.decode().splitlines()
    ).encode()


@pytest.mark.parametrize(
    "content",
    [
        lambda: by_point(
            ["Line", "Time", "H2O", "Unit", "Carbon dioxide", "Unit", "Ammonia", "Unit"],
            lambda at, point, nh3, co2: [point, at, 1.1, "vol-%", co2, "ppm", in_mg(nh3), "mg/m3"],
            "\t",
        ),
        lambda: by_point(
            ["Zeit", "Ventil", "Einheit", "NH3", "Einheit", "CO2", "Einheit", "CH4"],
            lambda at, point, nh3, co2: [at, point, "mg/m3", in_mg(nh3), "ppm", co2, "ppb", 9000],
        ),
        lambda: by_point(
            ["Time", "Port", "NH3", "CO2", "CO2 unit", "NH3 unit"],
            lambda at, point, nh3, co2: [at, point, nh3 * 1000, co2, "ppm", "ppb"],
        ),
        lambda: by_point(
            ["DateTime", "height", "Stanowisko", "CO2", "NH3"], lambda at, point, nh3, co2: [at, 2.7, point, co2, nh3]
        ),
        padded,
    ],
    ids=["a unit after each gas", "before each", "named by gas", "a point under any name", "padded"],
)
def test_each_analysers_form_gives_the_same_means(content):
    assert summarise(read_analyser(content(), DEFAULT_ZONE, outside=[2])[0]).means == MEANS


def test_one_gases_unit_is_not_applied_to_the_other():
    content = by_point(
        ["Time", "Line", "CO2", "NH3", "Unit"], lambda at, n, nh3, co2: [at, n, co2, in_mg(nh3), "mg/m3"]
    )

    with pytest.raises(InvalidInput, match="No column gives the unit of “CO2”"):
        read_analyser(content, DEFAULT_ZONE, outside=[2])
