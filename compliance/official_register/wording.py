from django.utils.translation import get_language
from django.utils.translation import gettext as _

from compliance.official_register.columns import COLUMNS
from compliance.official_register.reading import Problem


def column_name(column: str) -> str:
    return COLUMNS[column][get_language() == "nl"] if column in COLUMNS else _("Owner") if column == "owner" else ""


def problem_text(problem: Problem) -> str:
    column = column_name(str(problem.message.path[0])) if problem.message.path else ""
    return ": ".join(filter(None, [column, problem.message.text(_)]))
