"""The area's overview as bar charts."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from calculations.wording import labels
from compliance.accounts.provinces import Province
from compliance.web.language import LANGUAGE, say

CAUSES_SHOWN = 8


class Bar(NamedTuple):
    style: str
    width: str
    text: str


class Group(NamedTuple):
    label: str
    detail: str
    bars: list[Bar]


def of(overview: Mapping[str, Any]) -> list[tuple[str, list[Group]]]:
    def province(code: str) -> str:
        return str(Province(code).label) if code else _("No province")

    return [
        (_("Kilograms by measure"), _kilograms(overview["by_measure"], lambda code: say(labels.MEASURES[code]))),
        (_("Kilograms by province"), _kilograms(overview["by_province"], province)),
        (_("The commonest causes of loss"), _causes(overview["causes"][:CAUSES_SHOWN])),
    ]


def _kilograms(rows: Sequence[Mapping[str, Any]], label: Callable[[str], str]) -> list[Group]:
    texts = {"committed": _("%(kg)s kg committed"), "earned": _("%(kg)s kg earned")}
    most = max((row[f"{name}_kg"] for row in rows for name in texts), default=0)

    def bar(name: str, amount: Decimal) -> Bar:
        return Bar(name, _width(amount, most), texts[name] % {"kg": LANGUAGE.number(str(amount))})

    return [
        Group(
            label(row["code"]),
            _("Stables short: %(stables_short)s of %(stables)s") % row + _kept_apart(row),
            [bar(name, row[f"{name}_kg"]) for name in texts],
        )
        for row in rows
    ]


def _kept_apart(row: Mapping[str, Any]) -> str:
    count = row["stables_with_declared_factor"]
    text = ngettext(
        "Not counted: %(kg)s kg earned by %(count)s stable on a factor that it only declares.",
        "Not counted: %(kg)s kg earned by %(count)s stables on factors that they only declare.",
        count,
    )
    return ". " + text % {"count": count, "kg": LANGUAGE.number(str(row["declared_earned_kg"]))} if count else ""


def _causes(rows: Sequence[Mapping[str, Any]]) -> list[Group]:
    return [
        Group(
            say(labels.FINDINGS[row["code"]]),
            ngettext("in %(stables)s stable", "in %(stables)s stables", row["stables"]) % row,
            [
                Bar(
                    "lost",
                    _width(row["days"], rows[0]["days"]),
                    ngettext("%(days)s day", "%(days)s days", row["days"]) % row,
                )
            ],
        )
        for row in rows
    ]


def _width(amount: Decimal, most: Decimal | int) -> str:
    return f"{100 * amount / most:.1f}%" if most else "0"
