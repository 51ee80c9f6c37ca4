from django.utils.translation import gettext_noop

from compliance.inspections.screening.year import Signal
from compliance.web.language import say

TEXTS = {
    "entered_late": gettext_noop("Records entered late: %(count)s of %(total)s"),
    "one_sitting": gettext_noop("%(count)s days entered in one sitting"),
    "same_times": gettext_noop("The same times out and in, %(count)s times in a row"),
    "windows_at_the_limit": gettext_noop("Windows only just long enough: %(count)s of %(total)s"),
    "cleanings_at_the_limit": gettext_noop("Cleaned only just in time: %(count)s of %(total)s windows"),
    "bunched_passes": gettext_noop("Passes bunched together on %(count)s days"),
    "passes_only_while_out": gettext_noop("Passes only while the herd was out, on %(count)s days"),
    "totals_above_timed_passes": gettext_noop("Typed totals far above the timed passes, on %(count)s days"),
    "gate_never_moved": gettext_noop("Windows for which the gate’s sensor saw no movement: %(count)s of %(total)s"),
    "large_sick_bay": gettext_noop("A sick bay of %(count)s beside %(total)s places"),
    "herd_far_from_places": gettext_noop("A herd of %(count)s on %(total)s places"),
    "long_dairy_windows": gettext_noop("Dairy windows longer than a day: %(count)s"),
    "winter_grazing": gettext_noop("%(count)s days of grazing in winter"),
    "favourable_changes": gettext_noop("Changes in the farm’s favour after a visit, case or statement: %(count)s"),
    "changed_enrolment": gettext_noop("Enrolment changed after a visit, case or statement"),
    "favourable_correction": gettext_noop("Corrections of the enrolment in the farm’s favour: %(count)s"),
}


def signal_text(signal: Signal) -> str:
    return say(TEXTS[signal["code"]], **signal)
