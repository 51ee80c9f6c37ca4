from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime

from calculations.messages import gettext_noop


@dataclass(frozen=True)
class Language:
    gettext: Callable[[str], str] = str
    format_number: Callable[[str], str] = str
    format_date: Callable[[date], str] = date.isoformat

    def say(self, template: str, **values: object) -> str:
        return self.gettext(template) % values

    def number(self, value: str | int) -> str:
        return self.format_number(str(value))

    def day(self, iso: str) -> str:
        return self.format_date(date.fromisoformat(iso[:10]))

    def clock(self, iso: str) -> str:
        """Return the local time, with seconds only where there are any: a pass can be seconds late."""
        time = datetime.fromisoformat(iso)
        return f"{time:%H:%M:%S}" if time.second else f"{time:%H:%M}"

    def moment(self, iso: str) -> str:
        return f"{self.day(iso)} {self.clock(iso)}" if "T" in iso else self.day(iso)

    def duration(self, seconds: int) -> str:
        hours, minutes = divmod(seconds // 60, 60)
        if not minutes:
            return self.say(gettext_noop("%(hours)s h"), hours=hours)
        return self.say(gettext_noop("%(hours)s h %(minutes)s"), hours=hours, minutes=f"{minutes:02}")


ENGLISH = Language()
