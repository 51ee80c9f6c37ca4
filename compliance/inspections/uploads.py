"""Checking what is attached. A photo is drawn anew from its pixels, so no location or other metadata survives.

Its capture time and the hash of the original are kept beside it.
"""

import warnings
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from hashlib import sha256
from io import BytesIO
from pathlib import PurePath

from django.core.files.uploadedfile import UploadedFile
from PIL import ExifTags, Image, ImageOps

from calculations import limits
from calculations.messages import InvalidInput, gettext_noop, quoted, refusal
from compliance.inspections.models.attachments import JPEG, PDF, Attachment

MAX_BYTES = 15 * 2**20
MAX_PIXELS = 64_000_000
MAX_FILES = 10
LONGEST_SIDE = 2048
FORMATS = ("JPEG", "PNG", "WEBP")
TOO_MANY = gettext_noop("At most %(limit)s files.")


def checked(files: Sequence[UploadedFile], field: str, *, pdf_too: bool = False) -> list[Attachment]:
    """Unsaved attachments. One bad file refuses them all."""
    if len(files) > MAX_FILES:
        raise refusal(TOO_MANY, field, limit=MAX_FILES)
    try:
        return [_checked(file, pdf_too) for file in files]
    except InvalidInput as error:
        raise InvalidInput(error.under(field)) from None


def _checked(file: UploadedFile, pdf_too: bool) -> Attachment:
    name = "".join(filter(str.isprintable, file.name or ""))
    if (file.size or 0) > MAX_BYTES:
        raise refusal(
            gettext_noop("%(name)s is larger than %(limit)s MB."), name=quoted(name), limit=MAX_BYTES // 2**20
        )
    content = original = file.read()
    taken_at = ""
    if pdf_too and content.startswith(b"%PDF-"):
        media_type, ending = PDF, "pdf"
    elif photo := _as_bare_jpeg(content, name):
        (content, taken_at), media_type, ending = photo, JPEG, "jpg"
    elif pdf_too:
        raise refusal(
            gettext_noop("%(name)s is not a PDF, JPEG, PNG or WebP file, or it is damaged."), name=quoted(name)
        )
    else:
        raise refusal(gettext_noop("%(name)s is not a JPEG, PNG or WebP file, or it is damaged."), name=quoted(name))
    name = f"{PurePath(name).stem[:150] or 'file'}.{ending}"
    hashes = {"sha256": sha256(content).hexdigest(), "original_sha256": sha256(original).hexdigest()}
    return Attachment(name=name, media_type=media_type, content=content, taken_at=taken_at, **hashes)


def _as_bare_jpeg(content: bytes, name: str) -> tuple[bytes, str] | None:
    too_large = refusal(
        gettext_noop("%(name)s has more than %(limit)s megapixels."), name=quoted(name), limit=MAX_PIXELS // 10**6
    )
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(BytesIO(content), formats=FORMATS) as opened:
            if opened.width * opened.height > MAX_PIXELS:
                raise Image.DecompressionBombError
            taken_at = _capture_time(opened)
            opened.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
            upright = ImageOps.exif_transpose(opened).convert("RGBA")
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, SyntaxError, ValueError):
        return None
    bare, target = Image.new("RGB", upright.size, "white"), BytesIO()
    bare.paste(upright, mask=upright)
    bare.save(target, "JPEG", quality=85)
    return target.getvalue(), taken_at


def _capture_time(photo: Image.Image) -> str:
    tags = photo.getexif().get_ifd(ExifTags.IFD.Exif)
    time, offset = (
        str(tags.get(tag, "")) for tag in (ExifTags.Base.DateTimeOriginal, ExifTags.Base.OffsetTimeOriginal)
    )
    for written in (time + offset, time):
        with suppress(ValueError):
            taken = datetime.fromisoformat(written.replace(":", "-", 2))
            if limits.FIRST_YEAR <= taken.year <= limits.LAST_YEAR:
                return taken.isoformat(timespec="seconds")[:32]
    return ""
