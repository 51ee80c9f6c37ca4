from allauth.account.adapter import DefaultAccountAdapter
from django.http import HttpRequest

from compliance.accounts.models import Installation


class AccountAdapter(DefaultAccountAdapter):
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return Installation.get().signup_open
