"""A bundle's proofs of time: that each chain is the one that was stamped, and by whose clock."""

import asyncio
import json
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import accumulate

from asn1crypto import cms
from pyhanko.keys import load_certs_from_pemder_data
from pyhanko.sign.validation.generic_cms import validate_tst_signed_data
from pyhanko.sign.validation.status import TimestampSignatureStatus
from pyhanko_certvalidator import ValidationContext

from compliance.statements.evidence import layout
from compliance.statements.evidence.archive import Archive
from compliance.statements.evidence.content import StablePart
from compliance.statements.evidence.errors import DoesNotHold, Unreadable
from compliance.statements.evidence.logbook import Clock
from compliance.timestamps import merkle

NEVER_STAMPED = datetime(9000, 1, 1, tzinfo=UTC)


@dataclass
class Witnessed:
    stamps: int
    percent: str | None = None
    """This much of `timely_percent` holds by a trusted authority's clock."""


class Stamps:
    def __init__(self, archive: Archive, authorities: Sequence[bytes]) -> None:
        self._archive = archive
        self._times: dict[str, datetime] = {}
        self.witnessed: dict[str, Witnessed] = {}
        try:
            self._trusted = [one for data in authorities for one in load_certs_from_pemder_data(data)]
            [one.subject.native for one in self._trusted]
        except (TypeError, ValueError):
            raise Unreadable("What you gave as a timestamp authority is no certificate.") from None

    def check(self, part: StablePart, hashes: Sequence[str]) -> Clock | None:
        """Raises `DoesNotHold` if the chain contradicts a stamp. With an authority, return what its clock says."""
        name, stamped = layout.part_of(part["id"], "stamps"), []
        for proof in json.loads(self._archive.read(name)) if name in self._archive.members else []:
            length, leaf = proof["length"], merkle.leaf(part["id"], proof["length"], proof["head"])
            path = [bytes.fromhex(node) for node in proof["path"]]
            if merkle.root_from(leaf, proof["index"], proof["size"], path) != bytes.fromhex(proof["root"]):
                raise DoesNotHold(f"A proof of time of “{part['name']}” does not lead to its stamp.")
            at = self._time_of(proof["root"])
            if not 0 < length <= len(hashes) or hashes[length - 1] != proof["head"]:
                raise DoesNotHold(
                    f"The chain of “{part['name']}” contradicts its stamp of {at:%Y-%m-%d}: "
                    f"it was rebuilt at or before entry {length}."
                )
            stamped.append((length, at))
        self.witnessed[part["id"]] = Witnessed(len(stamped))
        stamped.sort()
        lengths = [length for length, _at in stamped]
        # A stamp covers every earlier entry too.
        earliest = list(accumulate((at for _length, at in reversed(stamped)), min, initial=NEVER_STAMPED))[::-1]
        return (lambda sequence, at: max(at, earliest[bisect_left(lengths, sequence)])) if self._trusted else None

    def _time_of(self, root: str) -> datetime:
        if root not in self._times:
            signed = cms.ContentInfo.load(self._archive.read(layout.token_of(root)))["content"]
            info = signed["encap_content_info"]["content"].parsed
            if info["message_imprint"]["hashed_message"].native.hex() != root:
                raise DoesNotHold(f"The member {layout.token_of(root)} is a stamp of something else.")
            self._times[root] = info["gen_time"].native
            if self._trusted:
                self._require_trusted(signed, root)
        return self._times[root]

    def _require_trusted(self, signed: cms.SignedData, root: str) -> None:
        """The certificate must have been good when it stamped. Nothing is fetched, so revocation is not checked."""
        context = ValidationContext(trust_roots=self._trusted, moment=self._times[root])
        checking = validate_tst_signed_data(signed, context, lambda _algorithm: bytes.fromhex(root))
        status = TimestampSignatureStatus(**asyncio.run(checking))
        # pyHanko calls a signature `valid` whatever it is about, and whoever made it.
        if not (status.intact and status.valid):
            raise DoesNotHold(f"The member {layout.token_of(root)} was changed after it was stamped.")
        if not status.trusted:
            raise DoesNotHold(f"The stamp of {self._times[root]:%Y-%m-%d} is not by an authority that you named.")
