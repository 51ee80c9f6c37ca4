from django import template
from django.utils.html import format_html

from compliance.statements.document.judgement import VERDICTS

register = template.Library()

BADGES = {"success": "good", "warning": "warn", "error": "bad"}


@register.simple_tag
def verdict_badge(verdict: str | None, status: str = "current") -> str:
    """Only a current statement's verdict has a colour."""
    if verdict is None:
        return ""
    label, tone = VERDICTS[verdict]
    return format_html('<span class="badge {}">{}</span>', BADGES[tone] if status == "current" else "", label)
