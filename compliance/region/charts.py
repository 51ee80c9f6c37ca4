"""The overview as bar charts and tables."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from calculations.wording import labels
from compliance.documents import Cell, Column, Table
from compliance.region.wording import COUNT_LABELS, HIDDEN, KILOGRAM_LABELS, TABLES, group_label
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


class Chart(NamedTuple):
    title: str
    groups: list[Group]
    counts: Table | None = None


def headline(total: Mapping[str, Any]) -> list[tuple[str, str]]:
    counts = [(label, total[name]) for name, label in COUNT_LABELS.items() if name.startswith("farms")]
    kilograms = [(label, _amount(total[name])) for name, label in KILOGRAM_LABELS.items()]
    return [(str(label), str(HIDDEN if figure is None else figure)) for label, figure in (*counts, *kilograms)]


def _amount(kilograms: str | None) -> str:
    return str(HIDDEN) if kilograms is None else f"{LANGUAGE.number(kilograms)} kg"


def of(overview: Mapping[str, Any]) -> list[Chart]:
    titles = {
        "by_year": _("Over the years"),
        "by_province": _("By province"),
        "by_measure": _("By measure"),
        "by_category": _("By category"),
    }
    charts = [
        Chart(title, _kilograms(table, overview[table]), _counts(table, overview[table]))
        for table, title in titles.items()
    ]
    causes = _causes(overview["causes"][:CAUSES_SHOWN])
    return charts + [Chart(_("The commonest causes of loss"), causes)] * bool(causes)


def _kilograms(table: str, rows: Sequence[Mapping[str, Any]]) -> list[Group]:
    most = max((Decimal(row[name] or 0) for row in rows for name in KILOGRAM_LABELS), default=0)

    def bar(name: str, amount: str | None) -> Bar:
        return Bar(name, _width(Decimal(amount or 0), most), f"{KILOGRAM_LABELS[name]}: {_amount(amount)}")

    return [
        Group(
            group_label(table, row["code"]),
            _("Stables short: %(stables_short)s of %(stables)s") % row + _kept_apart(row) if row.get("stables") else "",
            [bar(name, row[name]) for name in KILOGRAM_LABELS],
        )
        for row in rows
    ]


def _counts(table: str, rows: Sequence[Mapping[str, Any]]) -> Table:
    def cell(count: int | None) -> Cell:
        return Cell(str(HIDDEN), tone="muted") if count is None else Cell(str(count))

    return Table(
        [Column(str(TABLES[table])), *(Column(str(label), is_number=True) for label in COUNT_LABELS.values())],
        [[Cell(group_label(table, row["code"])), *(cell(row[name]) for name in COUNT_LABELS)] for row in rows],
    )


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
