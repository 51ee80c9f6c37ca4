"""Where signing in differs from allauth's defaults."""

from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.account.stages import EmailVerificationStage
from allauth.core import context
from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.models import SocialLogin
from django.conf import settings
from django.contrib import messages
from django.contrib.sites.shortcuts import get_current_site
from django.http import HttpRequest
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from compliance.accounts.mailing import post
from compliance.accounts.models import Installation, Role, User


class AccountAdapter(DefaultAccountAdapter):
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return Installation.get().signup_open

    def new_user(self, request: HttpRequest) -> User:
        return User(must_verify=settings.MAIL_ENABLED)

    def get_login_stages(self) -> list[str]:
        theirs, ours = (f"{one.__module__}.{one.__name__}" for one in (EmailVerificationStage, VerifyNewAddress))
        return [ours if stage == theirs else stage for stage in super().get_login_stages()]

    def send_mail(self, template_prefix: str, email: str, values: dict[str, Any]) -> None:
        about = {"request": context.request, "email": email, "current_site": get_current_site(context.request)}
        message = self.render_mail(template_prefix, email, about | values)
        post(email, message.subject, message.body)


class VerifyNewAddress(EmailVerificationStage):
    """An account that an admin made, or that is older than the mail server, is not locked out."""

    def handle(self) -> Any:
        return super().handle() if self.login.user.must_verify else (None, True)


class StaffAdapter(DefaultSocialAccountAdapter):
    """The organisation's provider says who someone is. Only an admin gives them an account and a role."""

    def pre_social_login(self, request: HttpRequest, sociallogin: SocialLogin) -> None:
        staff = User.objects.exclude(role=Role.FARMER)
        verified = [address.email.lower() for address in sociallogin.email_addresses if address.verified]
        known = staff.filter(id=sociallogin.user.id) if sociallogin.is_existing else staff.filter(email__in=verified)
        user = known.filter(is_active=True).first()
        if user is None or sociallogin.state.get("process", "login") != "login":
            messages.error(request, _("No staff account has an address that your organisation vouches for."))
            raise ImmediateHttpResponse(redirect("account_login"))
        if not sociallogin.is_existing:
            sociallogin.connect(request, user)

    def is_open_for_signup(self, request: HttpRequest, sociallogin: SocialLogin) -> bool:
        return False
