"""Reading a zip that anyone may have made. Nothing is unpacked to disk, and every read has a bound."""

import posixpath
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from hashlib import file_digest
from os import SEEK_END
from typing import IO
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipExtFile, ZipFile, ZipInfo

from calculations.messages import quoted
from compliance.statements.evidence import layout
from compliance.statements.evidence.errors import DoesNotHold, Unreadable

MB = 2**20
MAX_PACKED = 512 * MB
MAX_UNPACKED = 2047 * MB
MAX_MEMBERS = 10_000
MAX_READ_WHOLE = 64 * MB
MAX_LINE = MB
ENCRYPTED = 0x1
DAMAGE = (BadZipFile, EOFError, NotImplementedError, OSError, OverflowError, ValueError, zlib.error)


class Archive:
    """A bundle's members by name, however it was repacked: in another order, compression or folder."""

    def __init__(self, file: IO[bytes]) -> None:
        if file.seek(0, SEEK_END) > MAX_PACKED:
            raise Unreadable(f"It is larger than the {MAX_PACKED // MB} MB that a bundle may be.")
        try:
            self._zip = ZipFile(file)
        except DAMAGE:
            raise Unreadable("It is not a zip file, or it is cut off or damaged.") from None
        if len(self._zip.filelist) > MAX_MEMBERS:
            raise Unreadable(f"It has more than the {MAX_MEMBERS} members that a bundle may have.")
        if sum(info.file_size for info in self._zip.filelist) > MAX_UNPACKED:
            raise Unreadable(f"It unpacks to more than the {MAX_UNPACKED // MB} MB that a bundle may hold.")
        files = [(_path(info), info) for info in self._zip.filelist if info.file_size or not _is_folder(info)]
        self.ignored = [path for path, _ in files if _is_left_by_a_desktop(path)]
        manifests = [path for path, _ in files if posixpath.basename(path) == layout.MANIFEST]
        if not manifests:
            raise Unreadable(f"It has no {layout.MANIFEST}, so it is not a Stalboek evidence bundle.")
        folder = min(manifests, key=len).removesuffix(layout.MANIFEST)
        named = [
            (path.removeprefix(folder) if path.startswith(folder) else f"../{path}", info)
            for path, info in files
            if not _is_left_by_a_desktop(path)
        ]
        self.members = dict(named)
        if len(self.members) < len(named):
            twice = Counter(name for name, _ in named).most_common(1)[0][0]
            raise DoesNotHold(f"The member {quoted(twice)} occurs twice.")

    def sha256(self, name: str) -> str:
        with self._opened(name) as member:
            return file_digest(member, "sha256").hexdigest()

    def read(self, name: str) -> bytes:
        with self._opened(name) as member:
            content = member.read(MAX_READ_WHOLE + 1)
        if len(content) > MAX_READ_WHOLE:
            raise Unreadable(f"Its {name} is larger than {MAX_READ_WHOLE // MB} MB.")
        return content

    def lines(self, name: str) -> Iterator[bytes]:
        with self._opened(name) as member:
            while line := member.readline(MAX_LINE + 1):
                if len(line) > MAX_LINE:
                    raise Unreadable(f"Its {name} has a line of more than {MAX_LINE // MB} MB.")
                yield line.removesuffix(b"\n")

    @contextmanager
    def _opened(self, name: str) -> Iterator[ZipExtFile]:
        if name not in self.members:
            raise DoesNotHold(f"The member {name} is missing.")
        info = self.members[name]
        if info.flag_bits & ENCRYPTED:
            raise Unreadable("It has a password. Unpack it, and zip it again without one.")
        # Python bounds the output of these two only, so another method could fill the memory in one read.
        if info.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
            raise Unreadable("It is compressed in an unusual way. Unpack it, and zip it again with deflate.")
        try:
            with self._zip.open(info) as member:
                assert isinstance(member, ZipExtFile)
                yield member
        except DAMAGE:
            raise Unreadable(f"The zip is damaged: {name} cannot be unpacked.") from None


def _path(info: ZipInfo) -> str:
    return info.filename.replace("\\", "/").removeprefix("./")


def _is_folder(info: ZipInfo) -> bool:
    return info.filename.endswith(("/", "\\"))


def _is_left_by_a_desktop(path: str) -> bool:
    name = posixpath.basename(path)
    return name in (".DS_Store", "Thumbs.db") or (path.startswith("__MACOSX/") and name.startswith("._"))
