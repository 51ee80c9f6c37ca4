"""These live in `assessments`, where statements can reach them, and stay importable from here."""

from compliance.assessments.year_view import CalendarDay, Cause, Month, YearView

__all__ = ["CalendarDay", "Cause", "Month", "YearView"]
