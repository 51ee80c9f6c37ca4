from contextlib import suppress
from datetime import timedelta
from uuid import UUID

from allauth.account.models import EmailAddress
from allauth.mfa.models import Authenticator
from allauth.socialaccount.models import SocialAccount
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import OperationalError, transaction
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from compliance.accounts.access import require_admin
from compliance.accounts.models import Installation, Token, User
from compliance.accounts.secrets import digest, new_secret

TOKEN_PREFIX = "stb_"
LAST_USE_PRECISION = timedelta(hours=1)


def create_user(*, email: str, role: str, area: str = "", name: str = "", password: str | None = None) -> User:
    user = User(email=email.strip(), role=role, area=area, name=name)
    if password is not None:
        validate_password(password, user)
    user.set_password(password)
    user.full_clean()
    user.save()
    return user


def update_preferences(*, user: User, name: str, wants_reminder_mail: bool = False) -> None:
    user.name, user.wants_reminder_mail = name, wants_reminder_mail
    if wants_reminder_mail and not user.language:
        # A mail has no browser to ask.
        user.language = get_language() or ""
    user.save(update_fields=["name", "wants_reminder_mail", "language"])


def choose_language(*, user: User, language: str) -> None:
    user.language = language
    user.save(update_fields=["language"])


@transaction.atomic
def update_account(*, admin: User, user: User, email: str, name: str, role: str, area: str, is_active: bool) -> None:
    require_admin(admin)
    if user == admin and (role != admin.role or not is_active):
        raise ValidationError(_("You cannot change your own role or lock yourself out. Ask another admin."))
    if not User.objects.filter(id=user.id, email=email.strip().lower()).exists():
        SocialAccount.objects.filter(user=user).delete()
        user.must_verify = False
    user.email, user.name, user.role, user.area, user.is_active = email, name, role, area, is_active
    user.full_clean()
    user.save()
    # allauth also signs people in by its own list of addresses.
    EmailAddress.objects.filter(user=user).exclude(email=user.email).delete()


def remove_second_factor(*, user: User) -> None:
    Authenticator.objects.filter(user=user).delete()


def set_signup(*, admin: User, is_open: bool) -> None:
    require_admin(admin)
    installation = Installation.get()
    installation.signup_open = is_open
    installation.save(update_fields=["signup_open"])


def require_second_factor(*, admin: User, is_required: bool) -> None:
    require_admin(admin)
    Installation.objects.filter(id=Installation.get().id).update(staff_need_second_factor=is_required)


def issue_token(*, user: User, name: str, stable_id: UUID | None = None, farm_id: UUID | None = None) -> str:
    """Return the new token's secret, which is not stored."""
    secret = TOKEN_PREFIX + new_secret()
    token = Token(user=user, name=name, stable_id=stable_id, farm_id=farm_id, digest=digest(secret))
    token.full_clean()
    token.save()
    return secret


def revoke_token(*, token: Token) -> None:
    token.revoked_at = timezone.now()
    token.save(update_fields=["revoked_at"])


def use_token(*, secret: str) -> Token | None:
    usable = Token.objects.select_related("user").filter(revoked_at=None, user__is_active=True)
    token, now = usable.filter(digest=digest(secret)).first(), timezone.now()
    if token and (token.last_used_at is None or now - token.last_used_at > LAST_USE_PRECISION):
        token.last_used_at = now
        with suppress(OperationalError):  # With a full disk, reading goes on.
            token.save(update_fields=["last_used_at"])
    return token
