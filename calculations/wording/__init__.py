"""Results hold codes and numbers. This package words them, at the time and in the language of display."""

from calculations.result import Result
from calculations.wording.language import ENGLISH, Language

__all__ = ["ENGLISH", "Language", "worded"]


def worded(result: Result, language: Language = ENGLISH) -> Result:
    """Return a copy with a `message` on each finding, and a `label` and `sum` on each step."""
    # Here and not at the top: these gather the measures' words, and the measures import this package.
    from calculations.wording.findings import finding_message
    from calculations.wording.steps import step_label, step_sum

    return {
        **result,
        "findings": [{**finding, "message": finding_message(finding, language)} for finding in result["findings"]],
        "steps": [
            {**step, "label": step_label(step, language), "sum": step_sum(step, language)} for step in result["steps"]
        ],
    }
