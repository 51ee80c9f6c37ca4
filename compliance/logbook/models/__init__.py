from compliance.logbook.models.closing import WaitingRecord, YearDecision
from compliance.logbook.models.entries import Entry, Reservation
from compliance.logbook.models.holds import Hold, Slip
from compliance.logbook.querysets import ENROLMENT, Action, AuthorRole

__all__ = ["ENROLMENT", "Action", "AuthorRole", "Entry", "Hold", "Reservation", "Slip", "WaitingRecord", "YearDecision"]
