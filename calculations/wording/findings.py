"""Each finding as a sentence that says what was found and what was required. The measures have the words."""

from calculations.measures import TEXTS
from calculations.moved import moved
from calculations.result import Finding
from calculations.wording.language import Language

moved(__name__, "calculations.measures.texts", "Values", "Wording")
moved(__name__, "calculations.measures.empty_wording", "INTERRUPTIONS")
moved(__name__, "calculations.measures.daily_grazing.wording", "SHORTFALLS")
moved(__name__, "calculations.measures.daily_grazing.cleaned_in_time", "CLEANING_NEEDS")

MESSAGES = {code: finding.message for code, finding in TEXTS.findings.items()}


def finding_message(finding: Finding, language: Language) -> str:
    return MESSAGES[finding["code"]](finding["required"], finding["found"], language)
