import logging

from django.conf import settings
from django.core.mail import send_mail
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from compliance.registry.models import Invitation

logger = logging.getLogger(__name__)


def mail_invitation(invitation: Invitation, link: str) -> bool:
    """Return whether it was sent. If not, the owner passes the link on by other means."""
    if not settings.MAIL_ENABLED:
        return False
    body = render_to_string("registry/invitation_mail.txt", {"invitation": invitation, "link": link})
    try:
        send_mail(_("An invitation to a farm in Stalboek"), body, None, [invitation.email])
    except OSError:
        logger.exception("An invitation could not be mailed")
        return False
    return True
