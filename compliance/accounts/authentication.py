from typing import TYPE_CHECKING

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.permissions import BasePermission
from rest_framework.request import Request
from rest_framework.throttling import SimpleRateThrottle

from compliance.accounts import services
from compliance.accounts.access import lacks_a_required_factor
from compliance.accounts.models import Token, User
from compliance.web.limits import seconds_to_wait

if TYPE_CHECKING:
    # DRF's views import this module while they load.
    from rest_framework.views import APIView


class BearerAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, Token] | None:
        scheme, _space, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            return None
        token = services.use_token(secret=secret.strip())
        if token is None:
            raise AuthenticationFailed(_("This token is unknown or was revoked."))
        if lacks_a_required_factor(token.user):
            raise AuthenticationFailed(_("Staff must sign in with a second factor. Set one up first."))
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class BearerScheme(OpenApiAuthenticationExtension):
    target_class = BearerAuthentication
    name = "token"

    def get_security_definition(self, auto_schema: object) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


class MachinesOnlyAddRecords(BasePermission):
    message = gettext_lazy(
        "A machine’s token can only add records to its own stable and close them, "
        "and a network’s can only deliver uplinks."
    )

    def has_permission(self, request: Request, view: "APIView") -> bool:
        is_a_network = isinstance(request.auth, Token) and request.auth.farm_id is not None
        takes_networks = getattr(view, "takes_networks", False)
        if is_a_network or (takes_networks and request.method == "POST"):
            return is_a_network and takes_networks
        machine = machine_of(request)
        if machine is None:
            return True
        is_adding = request.method == "POST" and getattr(view, "takes_machines", False)
        return is_adding and view.kwargs["stable_id"] == machine.stable_id


def machine_of(request: Request) -> Token | None:
    return request.auth if isinstance(request.auth, Token) and request.auth.stable_id else None


class TokenThrottle(SimpleRateThrottle):
    """DRF's own keeps a list of times, which processes overwrite for each other."""

    scope = "token"
    num_requests: int

    def get_cache_key(self, request: Request, view: "APIView") -> str | None:
        return f"throttle:{request.auth.pk}" if isinstance(request.auth, Token) else None

    def allow_request(self, request: Request, view: "APIView") -> bool:
        key = self.get_cache_key(request, view)
        self.seconds = seconds_to_wait(key, self.num_requests) if key else 0
        return not self.seconds

    def wait(self) -> float:
        return self.seconds
