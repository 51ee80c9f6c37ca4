"""What to do about a loss, and the advices' own cautions. The measures have the words."""

from calculations import measures
from calculations.measures.texts import Loss

_LOSSES = {code: finding for code, finding in measures.TEXTS.findings.items() if isinstance(finding, Loss)}
LOSSES = {code: loss.lost_to for code, loss in _LOSSES.items()}
REMEDIES = {code: loss.remedy for code, loss in _LOSSES.items()}
CAUTIONS = {code: text for one in measures.MEASURES.values() for code, text in one.cautions.items()}
CAUTIONS_PER_MEASURE: dict[str, tuple[str, ...]] = {
    code: tuple(one.cautions) for code, one in measures.MEASURES.items()
}
