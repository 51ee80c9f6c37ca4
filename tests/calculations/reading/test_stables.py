"""Several stables or herds in one file."""

import pytest

from calculations.reading import Assignment, Options
from tests import made_up
from tests.calculations.reading.reading import answering, asked, read, windows

HEADER = "Datum;Buiten;Binnen\n"
COWS, HEIFERS, LATER = "12/05/2025;8:00;14:00\n", "12/05/2025;14:00;22:00\n", "12/06/2025;14:00;22:00\n"
DAY = ["05-12T08:00 05-12T14:00"]


def workbook(**sheets):
    return made_up.xlsx(
        {name.replace("_", " "): [line.split(";") for line in text.splitlines()] for name, text in sheets.items()}
    )


FILES = {
    "a column": (f"Stal;{HEADER}Noord;{COWS}Zuid;{HEIFERS}", "Noord", "Zuid"),
    "numbers": (f"Barn;{HEADER}1;{COWS}2;{LATER}", "1", "2"),
    "herds": (f"Kudde;{HEADER}Rood;{COWS}Zwart;{HEIFERS}", "Rood", "Zwart"),
    "an unknown header": (f"Wie;{HEADER}Melkkoeien;{COWS}Droge koeien;{HEIFERS}", "Melkkoeien", "Droge koeien"),
    "names written once": (f"Groupe;{HEADER}A;1/05/2025;;\n;{COWS}B;{HEIFERS}", "A", "B"),
    "blocks": (f"Noord\n{HEADER}{COWS}\nZuid\n{HEADER}{HEIFERS}", "Noord", "Zuid"),
    "blocks under one header": (f"{HEADER}Noord;;\n{COWS}Zuid;;\n{HEIFERS}", "Noord", "Zuid"),
    "blocks on other dates": (
        f"Weidekalender 2025\nStal 1\n{HEADER}Mei\n{COWS}Stal 2\nJuni\n{LATER}",
        "Stal 1",
        "Stal 2",
    ),
    "blocks without names": (f"{HEADER}{COWS}{HEADER}{HEIFERS}", "A2", "A3"),
    "side by side": (
        ";Noord;;Zuid;\nDatum;Buiten;Binnen;Buiten;Binnen\n12/05/2025;8:00;14:00;14:00;22:00\n",
        *("Noord", "Zuid"),
    ),
    "sheets": (workbook(Noord=HEADER + COWS, Zuid=HEADER + HEIFERS), "Noord", "Zuid"),
    "unnamed sheets": (workbook(Blad1=HEADER + COWS, Blad2=HEADER + HEIFERS), "Blad1", "Blad2"),
    "titled sheets": (
        workbook(Blad1=f"Melkvee\n{HEADER}{COWS}", Blad2=f"Jongvee\n{HEADER}{LATER}"),
        "Melkvee",
        "Jongvee",
    ),
    "sheets by month": (
        workbook(Melkvee_april=HEADER + "1/04/2025;;", Melkvee_mei=HEADER + COWS, Jongvee_juni=HEADER + LATER),
        *("Melkvee", "Jongvee"),
    ),
}


@pytest.mark.parametrize("form", FILES)
def test_stables_are_named_and_only_the_chosen_one_is_read(form):
    content, *names = FILES[form]

    assert asked(content, herd=9) == asked(content, herd=9, only="Elders") == ["only"]
    assert list(read(content).names) == names
    assert windows(content, herd=9, only=names[0].lower()) == DAY


@pytest.mark.parametrize(
    "content",
    [
        f"Stal;{HEADER}Noord;{COWS};{LATER}",
        f"Melkveestal\n{HEADER}{COWS}Koeien binnen wegens hitte\n{LATER}",
        workbook(Mei=HEADER + COWS, Juni=HEADER + LATER),
        workbook(Deel_1=HEADER + COWS, Deel_2=HEADER + LATER, Robot="Tijdstip\n12/05/2025 8:30"),
    ],
)
def test_one_stable_needs_no_answer(content):
    assert len(windows(content, herd=9)) == 2


def test_a_name_that_is_not_the_files_one_is_not_passed_over():
    assert asked(f"Stal;{HEADER}Noord;{COWS}", herd=9, only="Zuid") == ["only"]
    assert windows(HEADER + COWS, herd=9, only="Zuid") == DAY


def test_a_row_that_names_no_stable_is_nobodys():
    reading = read(f"Stal;{HEADER}A;{COWS}B;{COWS}B;{HEIFERS};{LATER}", **answering(9, only="A"))

    assert (len(reading), [note.line for note in reading.problems]) == (1, [5])


def test_two_stables_robots_are_not_added_up_even_under_an_assigned_header():
    log = "Stal;Tijdstip\n" + "".join(f"{name};13/06/2025 {hour}:10\n" for name in "AB" for hour in range(6))
    assigned = {read(log).first_table.signature: Assignment("pass_log", ("", "start"))}

    assert len(read(log, options=Options(assigned))) == 0
    assert len(read(log, options=Options(assigned, answers={"only": "B"}))) == 6


def test_a_stables_robot_log_goes_with_its_calendar():
    log = "Tijdstip\n12/05/2025 8:30"
    content = workbook(Melkvee=HEADER + COWS, Jongvee=HEADER + HEIFERS, Robot_melkvee=log)

    assert [len(read(content, **answering(9, only=name))) for name in ("Melkvee", "Jongvee")] == [2, 1]
