"""Rate limits, counted in the cache so that all processes share them."""

from contextlib import suppress
from time import time

from django.core.cache import cache

MINUTE = 60


def seconds_to_wait(key: str, per_minute: int) -> int:
    """Count a request, and return 0 if it may go on. One counter per minute of the clock, raised atomically."""
    minute, second = divmod(int(time()), MINUTE)
    counter, count = f"rate:{key}:{minute}", 1
    with suppress(ValueError):  # The cache was emptied in between.
        if not cache.add(counter, 1, 2 * MINUTE):
            count = cache.incr(counter)
    return MINUTE - second if count > per_minute else 0
