"""The calculation package's wording, in the language of the request."""

from datetime import date
from decimal import Decimal

from django.utils.formats import date_format, number_format
from django.utils.translation import gettext

from calculations.exact import plain
from calculations.wording import Language


def _format_number(text: str) -> str:
    return number_format(Decimal(text))


def _format_short(text: str) -> str:
    """Cut, and not rounded, so that 4.999 is never shown as the 5 that it falls short of. A factor keeps three."""
    return _format_number(plain(Decimal(text), 2) if len(text.partition(".")[2]) > 3 else text)


def _format_date(day: date) -> str:
    # Translators: a format for Django's date filter, in which "b" is a month in lower case.
    return date_format(day, gettext("j M Y"))


LANGUAGE = Language(gettext, _format_number, _format_date)
SHORT = Language(gettext, _format_short, _format_date)
say = LANGUAGE.say
