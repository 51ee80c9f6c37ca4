"""What page one says of the year's inspection, and of the bad news that the farm took back."""

from collections.abc import Iterator
from datetime import datetime

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from compliance.documents import Block, Bullets, Facts, Heading
from compliance.logbook.models import ENROLMENT, Action
from compliance.logbook.wording import kind_label
from compliance.statements.evidence.content import Content, Mention, StablePart
from compliance.web.language import LANGUAGE
from compliance.web.templatetags.wording import when

ON_PAGE_ONE = 5
CASE_OUTCOMES = {
    "resolved": gettext_lazy("Resolved"),
    "dismissed": gettext_lazy("Dismissed"),
    "referred": gettext_lazy("Referred onward"),
}


def summary(content: Content) -> Iterator[Block]:
    oversight, still_open = content["judgement"]["oversight"], _("Open case")
    rows = {
        _("Visits"): [
            ", ".join({LANGUAGE.day(one["date"]): 0 for one in oversight["visits"]}) or _("None in this year")
        ],
        _("Cases"): [
            f"{one['subject']} ({CASE_OUTCOMES.get(one['state'], still_open).lower()})" for one in oversight["cases"]
        ],
    }
    for part in content["stables"]:
        for title, mentions, gone in _lists(part):
            rows.setdefault(title, []).extend(f"{part['name']}: {_about(one, gone)}" for one in mentions)
    yield Facts([(title, _the_last_few(lines)) for title, lines in rows.items() if lines])


def in_full(part: StablePart) -> Iterator[Block]:
    for title, mentions, gone in _lists(part):
        if mentions:
            yield Heading(title)
            yield Bullets([_with_its_reason(mention, gone) for mention in mentions])


def _lists(part: StablePart) -> list[tuple[str, list[Mention], str]]:
    """Each list comes with its title, and with its word for a record that is gone."""
    return [
        (_("Rulings"), part.get("rulings", []), _("rejected")),
        (_("Unfavourable records that the farm took back"), part.get("retractions", []), _("withdrawn")),
    ]


def _with_its_reason(mention: Mention, gone: str) -> str:
    entered = _("Entered on %(moment)s") % {"moment": when(datetime.fromisoformat(mention["recorded_at"]))}
    return " · ".join(filter(None, [_about(mention, gone), entered, mention["reason"]]))


def _about(mention: Mention, gone: str) -> str:
    days = " – ".join(map(LANGUAGE.day, dict.fromkeys(filter(None, [mention["first_day"], mention["last_day"]]))))
    what = kind_label(mention["kind"]) + ("" if mention["kind"] == ENROLMENT else f", {days}")
    how = gone if mention["action"] == Action.WITHDRAW else _("corrected")
    return what if mention["action"] == Action.ADD else f"{what} ({how})"


def _the_last_few(lines: list[str]) -> str:
    more = len(lines[:-ON_PAGE_ONE])
    rest = ngettext("and %(count)s more", "and %(count)s more", more) % {"count": more}
    return "\n".join(lines[-ON_PAGE_ONE:] + [rest] * bool(more))
