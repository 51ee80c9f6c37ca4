"""The sections of a "why" page. A measure says which it wants, and with what figures."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction

from django.utils.translation import gettext as _

from calculations import models
from calculations.measures.explaining import Given
from calculations.models.parameters import constants, inputs, source_of
from calculations.models.tan import Group
from calculations.rulesets.schema import Source, Steps
from compliance.documents import Block, Cell, Column, Figures, Heading, Paragraph, Table
from compliance.documents.charts import Line, by_hour, line_chart
from compliance.factors.explanations import from_nitrogen, veal_equation, warnings_about
from compliance.factors.wording import caveats, cited, kilograms, rounded
from compliance.web.language import say
from compliance.web.templatetags.wording import percent

CHARTED_HOURS = range(13)


@dataclass
class WhyPage:
    given: Given
    blocks: list[Block] = field(default_factory=list)

    def introduce(self, title: str, text: str, **numbers: int) -> None:
        self._add(Heading(say(title)), Paragraph(say(text, **numbers)))

    def hourly_rates(self, advised: Callable[[float], Fraction], counts_from: float, source: Source | None) -> None:
        chosen, days, older = self.given["hours"], self.given["days"], constants("day-curve")
        rates: dict[str, Callable[[float], float]] = {
            _("The advised rate"): lambda hours: float(advised(hours)),
            _("Measured by van Dooren"): lambda hours: models.day_curve(hours=hours, days=days).year_percent,
            _("Dutch rate of 2001"): lambda hours: older["rate_of_2001"] * hours * days / 365,
            _("Dutch rate of 2015"): lambda hours: older["rate_of_2015"] * hours * days / 365,
        }
        warnings = models.day_curve(hours=chosen, days=days).warnings
        figures = {label: f"{rounded(rate(chosen), 1)}%" for label, rate in rates.items()}
        # It is rounded down, as an earned figure is.
        figures[_("The advised rate")] = percent(advised(chosen))
        charted = sorted({*CHARTED_HOURS, counts_from - 0.01, chosen})
        lines = [Line(label, [(hours, rate(hours)) for hours in charted]) for label, rate in rates.items()]
        self._add(
            *warnings_about([replace(warning, path=("grazing_hours",)) for warning in warnings]),
            Figures(list(figures.items())),
            line_chart(lines, across=_("Hours outside a day"), up=_("Reduction in a year (%)")),
            *([cited(source)] if source else []),
        )

    def steps(self, steps: Steps, days: float, unrounded: Callable[[float], float], *, last_day: int) -> None:
        def advised(days: float) -> float:
            return float(steps.reached(Fraction(days))[1])

        curves = {_("The advised steps"): advised, _("The equation"): unrounded}
        charted = range(max(last_day, int(days)) + 1)
        lines = [Line(name, [(day, curve(day)) for day in charted]) for name, curve in curves.items()]
        self._add(
            Figures([(name, f"{rounded(curve(days), 1)}%") for name, curve in curves.items()]),
            line_chart(lines, across=_("Days empty in a year"), up=_("Reduction in a year (%)")),
            cited(steps.source),
        )

    def day_curve(self) -> None:
        curve = models.day_curve(hours=self.given["hours"], days=self.given["days"])
        text = _(
            "The urine on the floor and the slurry in the pit go on emitting after the herd has left. That day "
            "the stable emits %(percent)s%% less."
        )
        lines = [
            by_hour(_("A grazing day, as van Dooren measured"), curve.hourly),
            by_hour(_("A day indoors"), [100] * 24),
        ]
        self._add(
            Heading(_("Why an hour outside earns so little")),
            Paragraph(text % {"percent": rounded(curve.day_percent, 1)}),
            line_chart(lines, across=_("Hours after turnout"), up=_("Emission (%)")),
            Paragraph(caveats("day-curve"), "muted"),
            cited(source_of("day-curve", "out_level")),
        )

    def floor_and_pit(self) -> None:
        stable = {name: value for name, value in self.given.items() if name in inputs("puddle")}
        indoors, grazing = (models.puddle(**stable, grazing_hours=hours) for hours in (0, self.given["hours"]))
        titles = (_("Floor"), _("Pit"), _("Total"))
        rows = [
            [Cell(label), *(Cell(kilograms(amount, 1)) for amount in (one.floor_kg, one.pit_kg, one.emission_factor))]
            for label, one in ((_("Always indoors"), indoors), (_("Outside every day"), grazing))
        ]
        lines = [by_hour(_("Floor"), grazing.hourly_floor_kg), by_hour(_("Pit"), [grazing.pit_kg] * 24)]
        self._add(
            Heading(_("Floor against pit")),
            *warnings_about(grazing.warnings),
            Paragraph(_("Grazing spares the floor new puddles. It does nothing to the pit.")),
            Paragraph(
                _("This is a dairy stable with slats over a pit, of the size you give, whichever floor you chose."),
                "muted",
            ),
            Table([Column(_("Per place per year"), 2), *(Column(title, is_number=True) for title in titles)], rows),
            line_chart(lines, across=_("Hours after turnout"), up=_("kg per place, at the rate of a year")),
            Paragraph(caveats("puddle"), "warning"),
            Paragraph(source_of("puddle", "transfer").document, "muted"),
        )

    def nitrogen(self) -> None:
        group = Group(nitrogen_kg=self.given["nitrogen_kg"], tan_percent=self.given["tan_percent"])
        self._add(Heading(_("The factor, from the nitrogen excreted")), *from_nitrogen([group]))

    def calf_house(self) -> None:
        estimate = models.veal(**self.given)
        amounts = {
            _("Floor"): estimate.floor_kg,
            _("Pit"): estimate.pit_kg,
            _("Per place per year"): estimate.emission_factor,
        }
        self._add(
            Heading(_("Floor against pit")),
            *warnings_about(estimate.warnings),
            Figures([(label, kilograms(amount)) for label, amount in amounts.items()]),
            *veal_equation(),
            Paragraph(_("The nitrogen and the pit’s area start from made-up values. Enter your own."), "muted"),
        )

    def _add(self, *blocks: Block) -> None:
        self.blocks += blocks
