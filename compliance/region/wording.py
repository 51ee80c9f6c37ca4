from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.wording import labels
from compliance.accounts.provinces import Province
from compliance.web.language import say

TABLES = {"by_year": _("Year"), "by_province": _("Province"), "by_measure": _("Measure"), "by_category": _("Category")}
COUNT_LABELS = {
    "farms": _("Must report"),
    "farms_filed": _("Filed"),
    "farms_meeting_permit": _("Meet their permit"),
    "visits": _("Visits"),
    "cases": _("Cases"),
    "cases_open": _("Still open"),
    "cases_resolved": _("Resolved"),
    "cases_dismissed": _("Dismissed"),
    "cases_referred": _("Referred onward"),
}
KILOGRAM_LABELS = {"required_kg": _("Required"), "earned_kg": _("Earned"), "timely_kg": _("Logged in time")}
HIDDEN = _("hidden")


def group_label(table: str, code: str) -> str:
    if table == "by_year":
        return code
    if table == "by_province":
        return str(Province(code).label) if code else gettext("No province")
    if not code:
        return gettext("Not enrolled")
    return say(labels.MEASURES[code]) if table == "by_measure" else f"{code} · {say(labels.CATEGORIES[code])}"
