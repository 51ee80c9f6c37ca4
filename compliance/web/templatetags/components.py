"""The components that take more than a class. `docs/design.md` lists them all."""

from functools import cache

from django import template
from django.template import Context
from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _
from lucide.templatetags.lucide import lucide

from calculations.vocabulary import Kind
from compliance.web.help import QUESTIONS

register = template.Library()

SYMBOLS = {
    Kind.GRAZING: "fence",
    Kind.CLEANING: "brush-cleaning",
    Kind.CLEANING_TOTAL: "repeat",
    Kind.SOILING: "footprints",
    Kind.ANIMALS_INSIDE: "eye",
    Kind.VACANCY: "door-open",
    Kind.FLOOR_CLEARED: "shovel",
    Kind.PIT_EMPTIED: "tractor",
    Kind.LITTER_DISTURBED: "wheat",
    Kind.VENTILATION: "fan",
    Kind.DISALLOWED: "ban",
}


@register.filter
def symbol(kind: str) -> str:
    return SYMBOLS[Kind(kind)] if kind else "warehouse"


@register.simple_tag
@cache
def icon(name: str) -> SafeString:
    """An icon always has words beside it, so a screen reader skips it."""
    return mark_safe(lucide(name, **{"class": "icon", "aria-hidden": "true"}))  # type: ignore[arg-type]


@register.simple_block_tag
def menu(content: SafeString, label: str = "", picture: str = "ellipsis") -> SafeString:
    """Fold a page's rare actions away. A menu in which this user has nothing is left out."""
    name = label or format_html('<span class="visually-hidden">{}</span>', _("More"))
    markup = '<details class="menu"><summary>{}{}</summary><div>{}</div></details>'
    return format_html(markup, icon(picture), name, content) if content.strip() else SafeString()


@register.simple_tag(takes_context=True)
def link(context: Context, picture: str, label: str, route: str, *arguments: object) -> SafeString:
    """Return an item of a menu or of the main navigation."""
    url, request = reverse(route, args=arguments), context.get("request")
    current = SafeString(' aria-current="page"' if request and request.path == url else "")
    return format_html('<a href="{}"{}>{}{}</a>', url, current, icon(picture), label)


@register.simple_tag
def question(code: str) -> SafeString:
    """Put a question where it arises, with its answer folded under it."""
    markup = '<details class="question"><summary>{}{}</summary><p>{}</p></details>'
    return format_html(markup, icon("circle-question-mark"), *QUESTIONS[code])
