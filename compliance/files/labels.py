"""The layouts and their columns, as users read them. The reader knows each of these headers, in both languages."""

from django.utils.translation import gettext_lazy as _

from calculations.reading.columns import DAY_SHEET, PASS_LOG, RECORD_LIST, VACANCY_SHEET

LAYOUTS = {
    DAY_SHEET: _("Day sheet"),
    PASS_LOG: _("Pass log"),
    VACANCY_SHEET: _("Vacancy sheet"),
    RECORD_LIST: _("Record list"),
}
EXPLANATIONS = {
    DAY_SHEET: _("One row for each time that the herd went out. A date without times is a day indoors."),
    PASS_LOG: _("One row for each pass of the scraper or robot, at the time when it finished."),
    VACANCY_SHEET: _("One row for each empty period."),
    RECORD_LIST: _("One row for each record, of any kind."),
}
ROLES = {
    "kind": _("Kind"),
    "date": _("Date"),
    "start": _("Start, or time out"),
    "start_time": _("Time of day of the start"),
    "end": _("End, or time in"),
    "end_time": _("Time of day of the end"),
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
    "note": _("Note"),
}
OWN_HEADERS = {
    DAY_SHEET: {"start": _("Out"), "end": _("In"), "out": _("Animals out")},
    PASS_LOG: {"start": _("Start"), "end": _("End")},
    VACANCY_SHEET: {"start": _("Last animal out"), "end": _("First animal in")},
    RECORD_LIST: {"start": _("Start"), "end": _("End"), "out": _("Animals out")},
}


def header(layout: str, role: str) -> str:
    return str(OWN_HEADERS[layout].get(role) or ROLES[role])
