"""Loading the register, all or nothing."""

from datetime import timedelta

from django.core.files.uploadedfile import UploadedFile
from django.db import IntegrityError, transaction
from django.utils import timezone

from calculations.messages import InvalidInput, Message, gettext_noop
from compliance.accounts.access import require_official
from compliance.accounts.models import User
from compliance.files.services import name_and_content
from compliance.official_register.models import RegisterFile
from compliance.official_register.planning import RegisterPlan, plan_register
from compliance.official_register.reading import Register, read_register
from compliance.permits.models import Permit
from compliance.permits.services import confirm_all
from compliance.registry.models import Farm, Stable
from compliance.registry.services import change_farm, lock_farm
from compliance.web.errors import Conflict

UNUSED_FOR = timedelta(days=1)
ROWS_AT_A_TIME = 500


def receive(*, user: User, file: UploadedFile) -> RegisterFile:
    """Return the file unsaved."""
    require_official(user)
    RegisterFile.objects.filter(loaded_at=None, uploaded_at__lt=timezone.now() - UNUSED_FOR).delete()
    try:
        name, content = name_and_content(file)
    except InvalidInput as error:
        raise InvalidInput(error.under("file")) from None
    return RegisterFile(user=user, name=name, content=content)


def preview(upload: RegisterFile) -> RegisterPlan:
    return plan_register(upload.user, _read(upload))


def load(upload: RegisterFile, *, skip_unreadable: bool) -> RegisterPlan:
    """Nothing is stored if there are problems, unless their farms may be left out. No farm is ever removed."""
    require_official(upload.user)
    plan = preview(upload)
    if plan.problems and not skip_unreadable:
        return plan
    try:
        _store(upload, plan)
    except IntegrityError:
        raise Conflict(
            [Message((), gettext_noop("Someone else has just loaded some of these farms. Try again."))]
        ) from None
    return plan


@transaction.atomic
def _store(upload: RegisterFile, plan: RegisterPlan) -> None:
    Farm.objects.bulk_create((one.farm for one in plan.updates if one.is_new), ROWS_AT_A_TIME)
    for update in (one for one in plan.updates if one.changes):
        change_farm(
            user=upload.user, farm=lock_farm(update.farm.id), **{name: now for name, (_, now) in update.changes.items()}
        )
    Stable.objects.bulk_create((stable for one in plan.updates for stable in one.stables), ROWS_AT_A_TIME)
    permits = Permit.objects.bulk_create((permit for one in plan.updates for permit in one.permits), ROWS_AT_A_TIME)
    confirm_all(upload.user, permits)
    upload.loaded_at = timezone.now()
    upload.save()


def _read(upload: RegisterFile) -> Register:
    try:
        return read_register(bytes(upload.content), upload.name)
    except InvalidInput as error:
        raise InvalidInput(error.under("file")) from None
