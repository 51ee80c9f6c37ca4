"""The layouts and their columns, as users read them. The reader knows each of these headers, in both languages."""

from django.utils.translation import gettext_lazy as _

from calculations.reading.columns import (
    DAY_SHEET,
    GATE_LOG,
    MOVE_LOG,
    PASS_LOG,
    RECORD_LIST,
    ROUND_SHEET,
    VACANCY_SHEET,
)
from calculations.reading.questions import Source

LAYOUTS = {
    DAY_SHEET: _("Day sheet"),
    PASS_LOG: _("Pass log"),
    VACANCY_SHEET: _("Vacancy sheet"),
    ROUND_SHEET: _("Round sheet"),
    GATE_LOG: _("Gate log"),
    MOVE_LOG: _("Move log"),
    RECORD_LIST: _("Record list"),
}
FILLED_BY_HAND = LAYOUTS.keys() - {GATE_LOG, MOVE_LOG}
EXPLANATIONS = {
    DAY_SHEET: _("One row for each time that the herd went out. A date without times is a day indoors."),
    PASS_LOG: _("One row for each pass of the scraper or robot, at the time when it finished."),
    VACANCY_SHEET: _("One row for each empty period."),
    ROUND_SHEET: _("One row for each round of calves. The stable is empty between two rounds."),
    GATE_LOG: _("One row for each animal that goes through a gate, with its direction."),
    MOVE_LOG: _("One row for each time that the whole herd moves out or in."),
    RECORD_LIST: _("One row for each record, of any kind."),
}
ROLES = {
    "kind": _("Kind"),
    "date": _("Date"),
    "start": _("Start, or time out"),
    "start_time": _("Time of day of the start"),
    "end": _("End, or time in"),
    "end_time": _("Time of day of the end"),
    "times": _("Both times, as in 8:00-16:00"),
    "grazed": _("Went out: yes or no"),
    "stayed_in": _("Stayed in: yes or no"),
    "herd": _("Herd"),
    "out": _("Went out"),
    "sick_bay": _("Sick bay"),
    "scraped_at": _("Scraped"),
    "flushed_at": _("Flushed"),
    "litres_per_m2": _("Litres per m²"),
    "method": _("Method"),
    "passes": _("Passes"),
    "state": _("Ventilation"),
    "status": _("Status"),
    "floor_cleared": _("Floor cleared"),
    "pit_emptied": _("Pit emptied"),
    "ventilation_from": _("Ventilation off from"),
    "ventilation_to": _("Ventilation off to"),
    "round": _("Round"),
    "animal": _("Animal"),
    "direction": _("Direction"),
    "stable": _("Name of the stable or herd"),
    "group": _("Group"),
    "scope": _("What is ruled out"),
    "paddock": _("Paddock"),
    "activity": _("Activity"),
    "weekday": _("Weekday"),
    "month": _("Month"),
    "year": _("Year"),
    "zone": _("Time zone"),
    "note": _("Note"),
}
OWN_HEADERS = {
    DAY_SHEET: {"start": _("Out"), "end": _("In"), "out": _("Animals out")},
    PASS_LOG: {"start": _("Start"), "end": _("End")},
    VACANCY_SHEET: {"start": _("Last animal out"), "end": _("First animal in")},
    ROUND_SHEET: {"start": _("Calves in"), "end": _("Calves out")},
    GATE_LOG: {"start": _("Time")},
    MOVE_LOG: {"start": _("Time"), "out": _("Animals out")},
    RECORD_LIST: {"start": _("Start"), "end": _("End"), "out": _("Animals out")},
}
ANSWERS = {
    "clock": {"12": _("That same day: the sheet has a 12-hour clock"), "24": _("On the next day")},
    "in_means": {"stable": _("Into the stable"), "paddock": _("Onto the paddock")},
    "date_range": {"each_day": _("They hold for each date"), "unbroken": _("The herd was out throughout")},
    "yes_means": {"out": _("The herd went out"), "in": _("The herd stayed in"), "nothing": _("Something else")},
}
SOURCES = {
    Source.GIVEN: _("The farm’s answer"),
    Source.REMEMBERED: _("As for an earlier file"),
    Source.ASSUMED: _("Taken from the file"),
}


def answer(option: str, choice: str) -> str:
    if option == "layout":
        return f"{LAYOUTS[choice]}. {EXPLANATIONS[choice]}"
    return str(ANSWERS.get(option, {}).get(choice, choice))


def role(name: str) -> str:
    return str(ROLES.get(name, name))


def header(layout: str, role: str) -> str:
    return str(OWN_HEADERS[layout].get(role) or ROLES[role])
