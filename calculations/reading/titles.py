"""What a title says besides when."""

import re

from calculations.reading import periods, words

DATES = re.compile(
    rf"\b(?:{'|'.join(words.MONTHS)})\b\.?|{periods.NUMBERED_MONTH.pattern}|{periods.YEAR.pattern}", re.IGNORECASE
)


def subject_of(title: str) -> str:
    text = DATES.sub(" ", periods.FULL_DATE.sub(" ", title))
    for subject in ("week", "no_name"):
        text = re.sub(words.SUBJECTS[subject].pattern, " ", text, flags=re.IGNORECASE)
    return " ".join(text.split()).strip(" -–:,.")[:100]
