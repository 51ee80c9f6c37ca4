"""What farmers ask. A page shows a question where it arises, and the help page has them all."""

from django.utils.translation import gettext_lazy as _

QUESTIONS = {
    "which_measure": (
        _("Which measure should I choose?"),
        _(
            "Take the one that your permit names. Without a permit, take the one that fits how you work already. "
            "You can change it later, and your records stay."
        ),
    ),
    "which_floor": (
        _("Which floor do I have?"),
        _(
            "Look at the alleys where the animals walk, not at the cubicles. Does the manure drop through into a pit, "
            "or is the floor solid? On a sloping floor, measure the longest way to the gutter. Your permit or the "
            "builder’s plan usually names it."
        ),
    ),
    "window": (
        _("When does a day outside count?"),
        _(
            "When the whole herd is out long enough in one go, and you clean the floor soon after turnout. Then all "
            "the hours count, from the first minute. Only the sick bay may stay in."
        ),
    ),
    "floor": (
        _("Why confirm the floor?"),
        _(
            "Frequent cleaning earns on every day of the year, also with the herd indoors, but only on days that the "
            "logbook shows it. A robot’s log does that for you."
        ),
    ),
    "empty": (
        _("When does an empty day count?"),
        _(
            "When no animal is inside and the manure no longer gives off ammonia. Do what is listed here before its "
            "date. If you are later, only the days after it count."
        ),
    ),
    "together": (
        _("Which stables share these buttons?"),
        _(
            "Those that went out together last time. Each stable still gets its own records. Open a stable below to "
            "change its counts, or to log it alone."
        ),
    ),
    "paper": (
        _("How do I copy days from paper?"),
        _(
            "On the calendar, tap the first and the last day, untick the days that differed, and give the times once. "
            "Enter the other days in a second round. Each round can be undone as a whole."
        ),
    ),
    "mistake": (
        _("How do I put a mistake right?"),
        _(
            "A recent tap has Undo and Change time on Today. For anything older, change the cell in the week grid, "
            "or open the record in the logbook. The old version stays visible, also to inspectors."
        ),
    ),
    "figure": (
        _("What does this percentage mean?"),
        _(
            "It is the share of a whole year’s ammonia that your records prove you avoided. It starts at zero on "
            "1 January, and grows with each day that counts."
        ),
    ),
    "in_time": (
        _("What does “logged in time” mean?"),
        _(
            "It is the part of your reduction that was entered within a week. What you enter later still counts, but "
            "an inspector can tell the difference, and some permits accept only what was in time."
        ),
    ),
    "sensors": (
        _("What can a sensor do for me?"),
        _(
            "A door contact on the scraper’s parking place logs each pass by itself. One on the pasture gate gives "
            "you the times, which you confirm with a tap. It needs a LoRaWAN network, such as The Things Stack."
        ),
    ),
    "offline": (
        _("What if I have no signal?"),
        _(
            "Tap as usual. Taps wait on this phone with their time, and are sent when you next open Today with a "
            "connection. Put Stalboek on your home screen through the browser’s menu, so that they are kept safely."
        ),
    ),
    "reminders": (
        _("Can my phone remind me?"),
        _(
            "Yes, also when Stalboek is closed. Turn reminders on under Account, on each phone. On an iPhone, first "
            "put Stalboek on the home screen; that takes iOS 16.4 or later."
        ),
    ),
    "statement": (
        _("What do I hand in?"),
        _(
            "After New Year you close the year on your farm’s page, and get a signed annual statement as a PDF. If "
            "something changes later, you issue a new version."
        ),
    ),
}
