"""The models' inputs and results in words."""

from decimal import ROUND_HALF_UP, Decimal, localcontext

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.messages import Message
from calculations.models.measuring_day import CONCENTRATIONS
from calculations.models.parameters import inputs
from calculations.rulesets.schema import Source
from calculations.wording.estimates import CAVEATS, INPUTS
from compliance.documents import Paragraph
from compliance.web.language import LANGUAGE, say

SEASONS = {"winter": _("Winter"), "summer": _("Summer")}
FLAGS = {
    "herd_indoors": _("The herd was indoors"),
    "calibrated": _("The CO₂ instruments were calibrated"),
    "welfare_met": _("The welfare standards were met"),
    "closed_off": _("Empty cubicles and their floor were closed off"),
}
DATES = {"mixed_on": _("When the pit was last mixed")}
REMARKS = {
    "smoke_check": _("How the air flow was checked with smoke"),
    "technical_fault": _("Technical fault, if there was one"),
}


FROM_A_FILE = ("hours", *CONCENTRATIONS)
CONDITIONS = ("date", "season", "celsius", "ventilation_m3_per_h")
SURROUNDINGS = ("pit_level_cm", *DATES, "humidity_percent", "wind_m_per_s", "wind_degrees")
DAY_SECTIONS: dict[object, tuple[str, ...]] = {
    _("The day"): CONDITIONS,
    _("The herd"): tuple(name for name in inputs("campaign") if name not in {*CONDITIONS, *FROM_A_FILE, *SURROUNDINGS}),
    _("The pit and the weather"): SURROUNDINGS,
    _("The protocol"): (*FLAGS, *REMARKS),
}


def input_label(model: str, name: str) -> str:
    unit = inputs(model)[name].unit
    return say(INPUTS[name]) + (f" ({unit})" if unit not in ("", "h") else "")


def warning_text(warning: Message) -> str:
    values = {name: LANGUAGE.number(str(value)) for name, value in warning.values.items()}
    label = INPUTS.get(str(warning.path[-1]))
    return (f"{say(label)}: " if label else "") + gettext(warning.template) % values


def rounded(value: float, places: int = 2) -> str:
    with localcontext(rounding=ROUND_HALF_UP):
        return LANGUAGE.number(format(Decimal(f"{value:.9f}"), f".{places}f"))


def as_given(value: float) -> str:
    return LANGUAGE.number(f"{value:.10g}")


def kilograms(value: float | None, places: int = 2) -> str:
    return "–" if value is None else f"{rounded(value, places)} kg"


def cited(source: Source) -> Paragraph:
    return Paragraph(f"{source.document}, {source.where}", "muted")


def caveats(model: str) -> str:
    return " ".join(map(say, CAVEATS[model]))
