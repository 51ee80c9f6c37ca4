"""Secrets that are shown once and stored as a hash."""

from hashlib import sha256
from secrets import token_urlsafe


def new_secret() -> str:
    return token_urlsafe(32)


def digest(secret: str) -> str:
    # 256 random bits cannot be guessed, so a slow hash would only slow down each request.
    return sha256(secret.encode(errors="replace")).hexdigest()
