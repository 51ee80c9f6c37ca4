"""The installation's signing key: the operator's, or one that is made on first use."""

import os
from contextlib import suppress
from datetime import timedelta
from functools import lru_cache
from pathlib import Path

from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext as _
from filelock import FileLock

from compliance.statements.evidence.signing import Signer, UnusableKey
from compliance.timestamps import authority

SELF_MADE = "signing-key.pem"
NOTICE = timedelta(days=31)

# Checking an RSA key takes a fifth of a second.
_load = lru_cache(maxsize=1)(Signer.from_pem)


def installation_signer() -> Signer:
    if (signer := installation_key()).expires_at <= timezone.now():
        raise UnusableKey(expiry_warning(signer))
    return signer


def expiry_warning(signer: Signer) -> str:
    if signer.expires_at - timezone.now() > NOTICE:
        return ""
    text = _("The signing certificate ends on %(date)s. From then on, nothing is signed until it is replaced.")
    return text % {"date": f"{signer.expires_at:%Y-%m-%d}"}


def installation_key() -> Signer:
    """Read each time, so that a replaced key needs no restart."""
    path = Path(settings.SIGNING_KEY_FILE or settings.DATA_FOLDER / SELF_MADE)
    if not settings.SIGNING_KEY_FILE and not path.exists():
        _make_key(replacing=False)
    try:
        return _load(path.read_bytes())
    except OSError as error:
        raise UnusableKey(f"The signing key {path} cannot be read: {error.strerror}.") from None
    except UnusableKey as error:
        raise UnusableKey(f"The signing key {path} cannot be used: {error}.") from None


def signed(pdf: bytes, signer: Signer) -> bytes:
    """A document does not wait for a timestamp authority that is down. It goes without."""
    # Here, since every command imports the tasks, and pyHanko takes a third of a second to load.
    from compliance.statements.evidence.pdf_signing import sign_pdf

    if authority.is_worth_asking():
        with suppress(authority.AuthorityIsDown), authority.asking() as stamper:
            return sign_pdf(pdf, signer, stamper)
    return sign_pdf(pdf, signer)


def replace_self_made_key() -> None:
    """The old key is not kept. Nothing is ever signed again, and each bundle holds its signer's certificate."""
    _make_key(replacing=True)


def _make_key(*, replacing: bool) -> None:
    path = settings.DATA_FOLDER / SELF_MADE
    with FileLock(path.with_suffix(".lock")):
        if path.exists() and not replacing:
            return
        unfinished = path.with_suffix(".new")
        unfinished.touch(mode=0o600)
        with unfinished.open("wb") as file:
            file.write(Signer.self_made(timezone.now()).as_pem())
            file.flush()
            os.fsync(file.fileno())
        unfinished.replace(path)
