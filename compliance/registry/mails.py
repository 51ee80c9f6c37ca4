from django.conf import settings
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from compliance.accounts.mailing import post
from compliance.registry.models import Invitation


def mail_invitation(invitation: Invitation, link: str) -> bool:
    """Return whether there is a mail server. If not, the owner passes the link on by other means."""
    body = render_to_string("registry/invitation_mail.txt", {"invitation": invitation, "link": link})
    post(invitation.email, _("An invitation to a farm in Stalboek"), body)
    return settings.MAIL_ENABLED
