from allauth.account.models import EmailAddress
from allauth.socialaccount.models import SocialAccount
from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from compliance.accounts.models import OutgoingMail, SentMail, User
from compliance.accounts.services import remove_second_factor
from compliance.inspections.models import CalendarFeed
from compliance.registry.models import FarmRole, Invitation


@transaction.atomic
def anonymise(user: User) -> None:
    """A logbook knows its authors by id alone, so every chain stays whole. A farm keeps its now nameless owner."""
    Invitation.objects.filter(Q(email=user.email) | Q(invited_by=user)).delete()
    EmailAddress.objects.filter(user=user).delete()
    SocialAccount.objects.filter(user=user).delete()
    OutgoingMail.objects.filter(address=user.email).delete()
    CalendarFeed.objects.filter(inspector=user).delete()
    SentMail.objects.filter(user=user).delete()
    user.push_subscriptions.all().delete()
    remove_second_factor(user=user)
    user.memberships.exclude(role=FarmRole.OWNER).delete()
    user.tokens.filter(revoked_at=None).update(revoked_at=timezone.now())
    user.tokens.update(name="–", last_used_at=None)
    user.email, user.name = f"{user.id}@anonymised.invalid", f"#{user.id.hex[:8]}"
    user.is_active = user.wants_reminder_mail = False
    user.language, user.last_login = "", None
    user.set_unusable_password()
    user.save()
