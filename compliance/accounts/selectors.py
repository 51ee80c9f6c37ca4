from uuid import UUID

from allauth.account.forms import default_token_generator
from allauth.account.utils import user_pk_to_url_str
from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404
from django.urls import reverse

from compliance.accounts.access import require_admin
from compliance.accounts.models import Token, User


def accounts(admin: User, search: str = "") -> QuerySet[User]:
    require_admin(admin)
    return User.objects.filter(Q(email__icontains=search) | Q(name__icontains=search)).order_by("email")


def get_account(admin: User, user_id: UUID) -> User:
    return get_object_or_404(accounts(admin), id=user_id)


def tokens(user: User) -> QuerySet[Token]:
    return user.tokens.filter(revoked_at=None, stable_id=None, farm_id=None).order_by("-created_at")


def machine_tokens(stable_id: UUID) -> QuerySet[Token]:
    return Token.objects.filter(revoked_at=None, stable_id=stable_id).select_related("user").order_by("-created_at")


def network_tokens(farm_id: UUID) -> QuerySet[Token]:
    return Token.objects.filter(revoked_at=None, farm_id=farm_id).select_related("user").order_by("-created_at")


def password_path(user: User) -> str:
    """Where the user can set a new password, once and within three days."""
    key = {"uidb36": user_pk_to_url_str(user), "key": default_token_generator.make_token(user)}
    return reverse("account_reset_password_from_key", kwargs=key)
