"""Rate limits, counted in the cache so that all processes share them."""

from contextlib import suppress
from time import time

from django.core.cache import cache

MINUTE = 60


def seconds_to_wait(key: str, per_minute: int) -> int:
    """Count a request, and return 0 if it may go on. One counter per minute of the clock, raised atomically."""
    minute, second = divmod(int(time()), MINUTE)
    return MINUTE - second if _count(f"rate:{key}:{minute}") > per_minute else 0


def _count(counter: str) -> int:
    """A counter is missing at a minute's first request, and after the cache was emptied."""
    with suppress(ValueError):
        return cache.incr(counter)
    with suppress(ValueError):
        if not cache.add(counter, 1, 2 * MINUTE):
            return cache.incr(counter)
    return 1
