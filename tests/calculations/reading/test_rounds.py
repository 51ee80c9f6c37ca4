"""Periods of days: a stable that was empty, or one that was full."""

import pytest

from tests import made_up
from tests.calculations.reading.reading import asked, read, records, windows

FIRST, SECOND, THIRD = "1;06/01/2024;14/07/2024\n", "2;28/08/2024;1/03/2025\n", "3;10/04/2025;\n"
BETWEEN = ["07-14 08-28", "03-01 04-10"]


@pytest.mark.parametrize(
    "header",
    [
        "Ronde;Opzet;Afvoer",
        "Batch;Calves in;Calves out",
        "Ronde;Datum in;Datum uit",
        "Durchgang;Einstallung;Ausstallung",
    ],
)
@pytest.mark.parametrize("order", [1, -1])
def test_the_stable_is_empty_between_rounds(header, order):
    assert windows(f"{header}\n" + "".join([FIRST, SECOND, THIRD][::order])) == BETWEEN[::order]


def test_a_round_has_its_chores_and_its_count_and_the_last_one_opens_no_vacancy():
    sheet = "Afvoer;Aantal kalveren;Opzet;Kelder leeg\n14/07/2025;400;6/01/2025;15/07/2025\n1/12/2025;400;28/08/2025;\n"

    assert records(sheet) == ["vacancy 2025-07-14 2025-08-28", "pit_emptied 2025-07-15"]
    assert "No round follows line 3" in str(read(sheet).notices[-1])


def test_the_same_words_with_the_leaving_first_are_empty_periods():
    assert windows("Afvoer;Opzet\n14/07/2024;28/08/2024\n1/03/2025;\n") == [BETWEEN[0], "03-01"]


def test_no_vacancy_reaches_across_a_round_that_is_missing_unreadable_or_hidden():
    header = "Ronde;Opzet;Afvoer\n"
    rows = [line.split(";")[1:] for line in (header + FIRST + SECOND + THIRD).splitlines()]
    hidden = made_up.xlsx({"Rondes": rows}, lambda book: book.worksheets()[0].set_row(2, None, None, {"hidden": True}))

    for content in (header + FIRST + THIRD, header + FIRST + "2;augustus;\n" + THIRD.replace("3;", ";"), hidden):
        assert len(read(content)) == 0


@pytest.mark.parametrize(
    "sheet",
    [
        "Van;Tot\n14/07/2024;28/08/2024\n",
        "Van;Tot;Aantal dieren;Kelder leeg\n14/07/2024;28/08/2024;12;\n",
        "Leeg van;Leeg tot;Aantal kalveren\n14/07/2024;28/08/2024;400\n",
        "From;To;Head\n14/07/2024;28/08/2024;12\n",
        "Ronde;Van;Tot;Vloer gereinigd\n1;14/07/2024;28/08/2024;\n",
        "Perceel;Buiten;Binnen\nBeek;14/07/2024;28/08/2024\n",
    ],
)
def test_a_period_that_may_have_had_animals_in_it_is_asked_about(sheet):
    assert asked(sheet) == ["layout"]
    assert windows(sheet, layout="vacancy_sheet") == BETWEEN[:1]


def test_periods_can_be_declared_rounds():
    assert windows("Nr;Van;Tot\n" + FIRST + SECOND + THIRD, layout="round_sheet") == BETWEEN
