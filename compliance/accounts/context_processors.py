from django.conf import settings
from django.http import HttpRequest

from compliance.accounts.models import Installation


def installation(request: HttpRequest) -> dict[str, object]:
    # The template calls `Installation.get`, so only pages that ask pay for the query.
    return {"is_demo": settings.DEMO, "mail_enabled": settings.MAIL_ENABLED, "installation": Installation.get}
