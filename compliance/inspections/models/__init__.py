from compliance.inspections.models.attachments import Attachment
from compliance.inspections.models.cases import Case, Notice, Paper, RequiredAction, Step
from compliance.inspections.models.leads import Lead, Sample
from compliance.inspections.models.reports import FrozenReport, SignedReport
from compliance.inspections.models.service import Removal, Service
from compliance.inspections.models.visits import CalendarFeed, Check, InternalNote, Observation, Reply, Visit

__all__ = [
    "Attachment",
    "CalendarFeed",
    "Case",
    "Check",
    "FrozenReport",
    "InternalNote",
    "Lead",
    "Notice",
    "Observation",
    "Paper",
    "Removal",
    "Reply",
    "RequiredAction",
    "Sample",
    "Service",
    "SignedReport",
    "Step",
    "Visit",
]
