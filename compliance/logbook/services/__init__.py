from compliance.logbook.services.amendments import close_record, correct_record, withdraw_record
from compliance.logbook.services.appending import API, FORM, Logged
from compliance.logbook.services.enrolments import enrol, enrolment_years
from compliance.logbook.services.records import MAX_RECORDS_PER_REQUEST, log_record, log_records

__all__ = [
    "API",
    "FORM",
    "MAX_RECORDS_PER_REQUEST",
    "Logged",
    "close_record",
    "correct_record",
    "enrol",
    "enrolment_years",
    "log_record",
    "log_records",
    "withdraw_record",
]
