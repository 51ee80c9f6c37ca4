"""`stalboek verify`: check an evidence bundle, with no server, database or Django."""

import argparse
import logging
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from calculations import assessment
from compliance.cli.errors import UsageError
from compliance.statements.evidence.content import Judgement, StablePart, is_missing, lowered_from
from compliance.statements.evidence.errors import DoesNotHold, Unreadable
from compliance.statements.evidence.seal import Seal
from compliance.statements.evidence.stamps import Witnessed
from compliance.statements.evidence.verification import Bundle, Verified, growth, reading, verify, verify_referral

DOES_NOT_HOLD, CORRECTED_SINCE = 1, 3


def run(options: argparse.Namespace) -> int:
    # pyHanko logs whether it trusts a certificate, which is not what is asked here.
    logging.disable(logging.ERROR)
    signers = frozenset(options.signer)
    try:
        with ExitStack() as files:
            authorities = [_read(path) for path in options.tsa]

            def verified(path: Path) -> Verified:
                with _blaming(path):
                    return verify(files.enter_context(path.open("rb")), signers=signers, authorities=authorities)

            with _blaming(options.bundle), options.bundle.open("rb") as file:
                if seal := verify_referral(file, signers=signers):
                    print(_printable("\n".join(_referral(seal, is_pinned=bool(signers)))))
                    return 0
            later = verified(options.bundle)
            with _blaming(options.bundle), reading():
                lines = list(_summary(later, is_pinned=bool(signers)))
            if options.earlier:
                earlier = verified(options.earlier).bundle
                with _blaming(options.bundle):
                    lines += _comparison(earlier, later.bundle)
    except DoesNotHold as error:
        print(_printable(f"DOES NOT HOLD. {error}"))
        return DOES_NOT_HOLD
    print(_printable("\n".join([*lines, "", *_verdict(later)])))
    return CORRECTED_SINCE if later.corrections else 0


def _read(path: Path) -> bytes:
    with _blaming(path):
        return path.read_bytes()


def _summary(verified: Verified, *, is_pinned: bool) -> Iterator[str]:
    bundle = verified.bundle
    content, seal = bundle.content, bundle.seal
    issuance, totals = content["issuance"], content["totals"]
    assert issuance is not None
    yield f"Annual statement {content['year']} of {_quoted(content['farm']['name'])}, version {issuance['version']}"
    yield f"Id {issuance['id']}, issued at {content['as_of']}"
    yield from _signer(seal, is_pinned=is_pinned)
    yield ""
    for part in content["stables"]:
        yield from _stable(part, content["year"])
        yield from _timeliness(part, verified.witnessed[part["id"]])
    yield f"Total: {totals['reduction_percent']}%, {totals['avoided_kg']} of {totals['baseline_kg']} kg avoided"
    yield f"Commitments met: {totals['commitments_met']} of {totals['commitments']}"
    if "judgement" in content:
        yield from _judgement(content["judgement"], {part["id"]: part["name"] for part in content["stables"]})
    if bundle.archive.ignored:
        yield f"Files that macOS or Windows added, and that were ignored: {len(bundle.archive.ignored)}"


def _referral(seal: Seal, *, is_pinned: bool) -> Iterator[str]:
    yield "A referred case"
    yield from _signer(seal, is_pinned=is_pinned)
    yield f"\nHOLDS. The signature and the hashes of all {len(seal.files)} files are right."
    yield "To recompute a statement in it, unpack it and check the zip under statements/."


def _signer(seal: Seal, *, is_pinned: bool) -> Iterator[str]:
    yield f"Signer: {seal.fingerprint}"
    if is_pinned:
        yield "  This is the signer that you named."
    else:
        made = "This key is self-made, and anyone can make one." if seal.is_self_made else "Its issuer is not checked."
        yield f"  {made} Get the operator's fingerprint by another way, and pass it as --signer."


def _stable(part: StablePart, year: int) -> Iterator[str]:
    name, enrolment, result = _quoted(part["name"]), part["enrolment"], part["result"]
    if enrolment is None or result is None:
        yield f"{name}: " + ("no enrolment for the year" if is_missing(part, year) else "retired before the year")
    else:
        yield f"{name}: {result['reduction_percent']}%, {result['avoided_kg']} of {result['baseline_kg']} kg avoided"
        rules = f"{result['rules']} version {result['rules_version']}"
        yield f"  {result['measure']}, {enrolment['places']} places of {enrolment['category']}, under {rules}"
        if factor := enrolment["emission_factor"]:
            yield f"  Own emission factor: {factor} kg, {_quoted(enrolment['factor_basis'])}"
        if committed := enrolment["committed_percent"]:
            yield f"  Commitment: {committed}%, {'met' if part['commitment_met'] else 'NOT MET'}"
        if higher := lowered_from(part):
            yield f"  It had a commitment of {higher}% before."
    yield f"  {part['length']} entries, head {part['head']}"


def _timeliness(part: StablePart, witnessed: Witnessed) -> Iterator[str]:
    result = part["result"]
    if result is None or "timely_percent" not in result:
        return
    late = "".join(f", {points} late by {source}" for source, points in result["late_points"].items())
    yield f"  Logged in time: {result['timely_percent']}%{late}"
    if witnessed.percent is not None:
        yield f"  The authority's clock bears out {witnessed.percent}% in time. Stamps: {witnessed.stamps}"
    elif witnessed.stamps:
        yield f"  Stamps that fit the chain: {witnessed.stamps}. Pass --tsa to check whose they are."


def _judgement(judgement: Judgement, names: dict[str, str]) -> Iterator[str]:
    if permit := judgement["permit"]:
        yield f"Permit: {_quoted(permit['reference'])}, {permit['status']}"
    if balance := judgement["balance"]:
        yield f"The site emitted {balance['emitted_kg']} kg, against a ceiling of {balance['ceiling_kg']} kg"
    yield f"Verdict: {judgement['verdict']}"
    for ground in judgement["grounds"]:
        found = ground["found"]["point"] if isinstance(ground["found"], dict) else ground["found"]
        about = [ground["stable"] and _quoted(names[ground["stable"]]), ground["code"], found and _quoted(found)]
        yield "  " + ": ".join(filter(None, about)) + (f", not {_quoted(ground['wanted'])}" if ground["wanted"] else "")


def _comparison(earlier: Bundle, later: Bundle) -> list[str]:
    lines = ["", "The logbooks extend those of the earlier bundle:"]
    lines += [f"  {_quoted(one.stable)}: entries added: {one.added}" for one in growth(earlier, later)]
    if earlier.seal.fingerprint != later.seal.fingerprint:
        lines.append(f"The earlier bundle has another signer: {earlier.seal.fingerprint}")
    return lines


def _verdict(verified: Verified) -> list[str]:
    if not verified.corrections:
        return [
            "HOLDS. The signature, every file's hash and each chain are right, and every figure was recomputed.",
            "The PDF should show the figures above.",
        ]
    stated = verified.bundle.seal.calculation_version
    return [
        f"CORRECTED SINCE. Signature, hashes and chains are right. The figures are of calculation version {stated};",
        f"this release has version {assessment.CALCULATION_VERSION}, which gives others. That is no sign of tampering.",
        f"To check the figures as they were, use a release with version {stated}.",
        *verified.corrections,
    ]


@contextmanager
def _blaming(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise UsageError(f"{path}: {error.strerror or 'It cannot be read as a file.'}") from None
    except Unreadable as error:
        raise UsageError(_printable(f"{path} cannot be checked. {error}")) from None
    except DoesNotHold as error:
        raise DoesNotHold(f"{path}: {error}") from None


def _quoted(name: object) -> str:
    return f"“{' '.join(str(name).split())}”"


def _printable(text: str) -> str:
    """A bundle's text must not be able to steer the terminal."""
    return "".join(letter if letter.isprintable() or letter in "\n\N{ZERO WIDTH JOINER}" else "?" for letter in text)
