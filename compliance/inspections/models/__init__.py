from compliance.inspections.models.attachments import Attachment
from compliance.inspections.models.cases import Case, RequiredAction, Step
from compliance.inspections.models.leads import Lead, Sample
from compliance.inspections.models.reports import FrozenReport, SignedReport
from compliance.inspections.models.visits import Check, InternalNote, Observation, Reply, Visit

__all__ = [
    "Attachment",
    "Case",
    "Check",
    "FrozenReport",
    "InternalNote",
    "Lead",
    "Observation",
    "Reply",
    "RequiredAction",
    "Sample",
    "SignedReport",
    "Step",
    "Visit",
]
