"""Redis as the cache, and this process's memory while Redis is away. Nothing in the cache is needed to be right."""

import logging
from collections.abc import Callable
from time import monotonic
from typing import Any, ClassVar

from django.core.cache.backends.locmem import LocMemCache
from django.core.cache.backends.redis import RedisCache
from redis.exceptions import RedisError

logger = logging.getLogger(__name__)

LEFT_ALONE_SECONDS = 2
"""After a failure, so that a Redis that hangs does not slow down every request."""


def _or_in_memory(name: str) -> Callable[..., Any]:
    def attempt(self: "ForgivingRedisCache", *arguments: Any, **options: Any) -> Any:
        if not self.is_away():
            try:
                return getattr(RedisCache, name)(self, *arguments, **options)
            except RedisError as error:
                ForgivingRedisCache.failed_at = monotonic()
                logger.warning("Redis cannot be used, so limits hold per process and jobs wait: %s", error)
        return getattr(self.in_memory, name)(*arguments, **options)

    return attempt


class ForgivingRedisCache(RedisCache):
    in_memory = LocMemCache("without-redis", {"OPTIONS": {"MAX_ENTRIES": 10_000}})
    failed_at: ClassVar[float | None] = None

    add, get, set, touch, delete, incr, has_key, get_many, set_many, delete_many = map(
        _or_in_memory,
        ("add", "get", "set", "touch", "delete", "incr", "has_key", "get_many", "set_many", "delete_many"),
    )

    @classmethod
    def is_away(cls) -> bool:
        return cls.failed_at is not None and monotonic() - cls.failed_at < LEFT_ALONE_SECONDS
