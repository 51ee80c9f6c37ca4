"""Entering, confirming and withdrawing permits."""

from collections.abc import Iterable, Mapping, Sequence
from hashlib import sha256
from typing import Any

from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils.translation import gettext as _

from calculations.messages import Message, gettext_noop, quoted, refusal
from compliance.accounts.access import require_inspector
from compliance.accounts.models import User
from compliance.permits import selectors
from compliance.permits.models import Permit, PermitReview, PermitStatus
from compliance.permits.reading import read_permit
from compliance.permits.signals import permits_changed
from compliance.registry.access import require_member
from compliance.registry.models import Farm, Stable
from compliance.registry.services import lock_farm
from compliance.web.errors import Conflict
from compliance.web.once import ID_IN_USE

MAX_DECISION_BYTES = 15 * 2**20


class FarmsStables:
    """Finds a permit's stables among a farm's, by id or name. A name that it does not have is a new stable."""

    def __init__(self, farm: Farm, stables: Iterable[Stable], earlier: Iterable[Permit] = ()) -> None:
        """The names on `earlier` permits come first, as the farm can rename its stables or swap their names."""
        self._farm, self._by_id = farm, {str(stable.id): stable for stable in stables}
        self._by_name = {stable.name.casefold(): stable for stable in self._by_id.values()}
        self._by_name |= {
            line["name"].casefold(): self._by_id[line["stable"]] for one in earlier for line in one.stables
        }
        self.new: list[Stable] = []

    def __call__(self, which: Mapping[str, Any]) -> Stable:
        if "stable" in which:
            if stable := self._by_id.get(str(which["stable"])):
                return stable
            raise refusal(gettext_noop("This farm has no such stable."), "stable")
        name = which["name"].strip()
        if name.casefold() not in self._by_name:
            self.new.append(Stable(farm=self._farm, name=name))
            self._by_name[name.casefold()] = self.new[-1]
        return self._by_name[name.casefold()]


def require_may_enter(user: User, farm: Farm) -> None:
    if not user.is_inspector:
        require_member(user, farm)


@transaction.atomic
def enter_permit(*, user: User, farm: Farm, data: object, decision: UploadedFile | None = None) -> tuple[Permit, bool]:
    """Return the permit, and whether it is new. An inspector's is confirmed, and a farm's is only declared."""
    require_may_enter(user, farm)
    farm = lock_farm(farm.id)
    stables = FarmsStables(farm, farm.stables.all())
    fields, content = read_permit(data, stables), _read_decision(decision)
    fields["decision_sha256"] = (content and sha256(content).hexdigest()) or ""
    fields["source"] = Permit.Source.INSPECTOR if user.is_inspector else Permit.Source.FARM
    known = selectors.permits(farm.id)
    last = (
        known.filter(id=fields["id"]).first() if "id" in fields else selectors.permit_for(known, fields["first_year"])
    )
    if last and says_the_same(last, fields):
        return last, False
    if "id" in fields and Permit.objects.filter(id=fields["id"]).exists():
        raise Conflict([ID_IN_USE])
    Stable.objects.bulk_create(stables.new)
    permit = farm.permits.create(**fields, decision=content, author=user)
    if user.is_inspector:
        confirm_all(user, [permit])
    return known.get(id=permit.id), True


@transaction.atomic
def confirm_permit(*, user: User, permit: Permit) -> Permit:
    require_inspector(user)
    permit = _locked(permit)
    if permit.is_withdrawn:
        raise Conflict([Message((), gettext_noop("This permit was withdrawn."))])
    if not permit.is_confirmed:
        confirm_all(user, [permit])
    return _locked(permit)


def confirm_all(user: User, permits: Sequence[Permit]) -> None:
    PermitReview.objects.bulk_create(
        PermitReview(permit=permit, status=PermitStatus.CONFIRMED, author=user) for permit in permits
    )
    permits_changed.send(Permit, farm_ids={permit.farm_id for permit in permits})


def require_may_withdraw(user: User, permit: Permit) -> None:
    if permit.confirmation and not user.is_inspector:
        raise PermissionDenied(_("Only an inspector can withdraw a confirmed permit."))


@transaction.atomic
def withdraw_permit(*, user: User, permit: Permit, reason: str) -> Permit:
    permit = _locked(permit)
    require_may_enter(user, permit.farm)
    require_may_withdraw(user, permit)
    if not permit.is_withdrawn:
        permit.reviews.create(status=PermitStatus.WITHDRAWN, reason=reason, author=user)
        permits_changed.send(Permit, farm_ids={permit.farm_id})
    return _locked(permit)


def says_the_same(permit: Permit, fields: Mapping[str, Any]) -> bool:
    return all(getattr(permit, name) == value for name, value in fields.items())


def _locked(permit: Permit) -> Permit:
    return selectors.permits(lock_farm(permit.farm_id).id).get(id=permit.id)


def _read_decision(file: UploadedFile | None) -> bytes:
    if file is None:
        return b""
    name = quoted(file.name)
    if (file.size or 0) > MAX_DECISION_BYTES:
        template = gettext_noop("%(name)s is larger than %(limit)s MB.")
        raise refusal(template, "decision", name=name, limit=MAX_DECISION_BYTES // 2**20)
    if not (content := bytes(file.read())).startswith(b"%PDF-"):
        raise refusal(gettext_noop("%(name)s is not a PDF."), "decision", name=name)
    return content
