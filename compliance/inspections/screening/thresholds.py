"""Every threshold of every signal. They are our own first guesses, not tuned on real logbooks.

After changing one, raise `screening.VERSION`.
"""

from datetime import timedelta
from fractions import Fraction

# entered_late: more than this share of the passes, or of the other records, and at least this many.
LATE_SHARE = Fraction(1, 2)
LATE_RECORDS = 3
# A typed record is hindsight after 48 hours. One from a file or a machine has this long, to allow for monthly imports.
IMPORT_LATE_AFTER = timedelta(days=45)

# one_sitting: records about at least this many dates, entered within this time.
SITTING_DAYS = 60
SITTING = timedelta(hours=1)

# same_times: at least this many windows in a row, out and in at the same minute. A robot's schedule is not looked at.
SAME_TIMES_IN_A_ROW = 14

# windows_at_the_limit, cleanings_at_the_limit: this close to the limit in the rules, in at least this share of the
# windows and at least this many. A pass that a robot or scraper logged itself is not looked at.
HUGGING = timedelta(minutes=10)
HUGGING_SHARE = Fraction(1, 2)
HUGGING_WINDOWS = 10

# bunched_passes: at least this many days with at least this many passes, this share of them within this time.
BUNCHED_DAYS = 5
BUNCHED_PASSES = 6
BUNCHED_SHARE = Fraction(3, 4)
BUNCH = timedelta(hours=3)

# passes_only_while_out: at least this many days on which the floor earns, with at least this many passes, all of them
# while the herd was out.
WHILE_OUT_DAYS = 5
WHILE_OUT_PASSES = 4

# totals_above_timed_passes: at least this many days on which the floor earns, and the timed passes are at most this
# share of a typed total. A day whose only timed pass was tapped or typed is not looked at.
TOTALS_DAYS = 5
TIMED_SHARE = Fraction(1, 2)

# large_sick_bay: at least this share of the herd in at least this many windows, or this share of the places enrolled.
SICK_BAY_SHARE = Fraction(8, 100)
SICK_BAY_WINDOWS = 10
SICK_BAY_PLACES_SHARE = Fraction(1, 5)

# herd_far_from_places: the median herd of at least this many windows is outside these shares of the places.
HERD_WINDOWS = 5
HERD_SHARES = Fraction(60, 100), Fraction(115, 100)

# long_dairy_windows: any window of dairy cows that is longer than this.
DAIRY_WINDOW = timedelta(hours=24)

# winter_grazing: at least this many days with counted time at pasture in these months.
WINTER_DAYS = 7
WINTER_MONTHS = (12, 1, 2)

# favourable_correction: a change of floor or claim is a correction if its date lies more than this before its entry.
BACKDATED = timedelta(days=7)

# favourable_changes and changed_enrolment have no threshold: one entry is enough.

QUIET_FOR = timedelta(days=21)
"""A stable that logs nothing for this long in its season has stopped. A wet spell is shorter."""
