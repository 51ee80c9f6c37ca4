from allauth.mfa.utils import is_mfa_enabled
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.utils.translation import gettext as _
from rest_framework.request import Request

from compliance.accounts.models import Installation, User


def signed_in(request: HttpRequest | Request) -> User:
    """Return the request's user. Middleware and DRF have turned away anyone who is not signed in."""
    if not isinstance(request.user, User):
        raise PermissionDenied
    return request.user


def require_inspector(user: User) -> None:
    if not user.is_inspector:
        raise PermissionDenied(_("Only an inspector can do this."))


def require_admin(user: User) -> None:
    if not user.is_admin:
        raise PermissionDenied(_("Only an admin can do this."))


def require_official(user: User) -> None:
    if not (user.is_inspector or user.is_admin):
        raise PermissionDenied(_("Only an inspector or an admin can do this."))


def lacks_a_required_factor(user: User) -> bool:
    return not user.is_farmer and Installation.get().staff_need_second_factor and not is_mfa_enabled(user)
