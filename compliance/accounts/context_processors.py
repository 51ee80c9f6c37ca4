from django.conf import settings
from django.http import HttpRequest

from compliance.accounts.models import Installation


def installation(request: HttpRequest) -> dict[str, object]:
    return {
        "is_demo": settings.DEMO,
        "mail_enabled": settings.MAIL_ENABLED,
        "has_staff_provider": bool(settings.SOCIALACCOUNT_PROVIDERS),
        # The template calls this, so only pages that ask pay for the query.
        "installation": Installation.get,
    }
