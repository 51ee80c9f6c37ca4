"""Empty files to fill in, in the active language."""

from io import BytesIO

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from calculations.reading.columns import PASS_LOG, RECORD_LIST, ROLES
from calculations.vocabulary import FARMS_KINDS
from calculations.wording import labels as names
from compliance.files import labels
from compliance.files.exports.spreadsheets import as_csv, workbook
from compliance.web.language import say


def headers(layout: str) -> list[str]:
    roles = ("date", "end", "status", "method", "note") if layout == PASS_LOG else ROLES[layout]
    return [labels.header(layout, role) for role in roles if role != "scope"]


def blank_csv(layout: str) -> bytes:
    # Excel in Dutch splits on semicolons.
    return as_csv([headers(layout)], ";" if get_language() == "nl" else ",")


def blank_workbook(layout: str) -> bytes:
    content = BytesIO()
    hints = [str(labels.EXPLANATIONS[layout]), _("Write dates as 2/06/2025 and times as 8:05 or 8u05.")]
    if layout == PASS_LOG:
        hints.append(_("Only a pass with the status “done” counts. Delete that column if all of them are."))
    if layout == RECORD_LIST:
        kinds = [names.KINDS[kind] for kind in FARMS_KINDS]
        hints += [", ".join(map(say, words)) for words in (kinds, names.METHODS.values())]
    with workbook(content) as book:
        book.add_sheet(str(labels.LAYOUTS[layout]), headers(layout), [], [22] * len(headers(layout)))
        book.add_sheet(_("Instructions"), [_("Instructions")], ([hint] for hint in hints), [160])
    return content.getvalue()
