"""Named places on a page, which the apps that build on the page's own app can fill."""

from functools import cache

from django import template
from django.apps import apps
from django.template import Context, TemplateDoesNotExist
from django.template.loader import get_template
from django.utils.safestring import SafeString

register = template.Library()


@register.simple_tag(takes_context=True)
def slot(context: Context, name: str, **values: object) -> SafeString:
    """Render each app's `APP/slots/NAME.html` with the page's context."""
    assert context.template is not None
    with context.push(**values):
        return SafeString("".join(context.template.engine.get_template(one).render(context) for one in _fillers(name)))


@cache
def _fillers(name: str) -> list[str]:
    return list(filter(_exists, (f"{app.label}/slots/{name}.html" for app in apps.get_app_configs())))


def _exists(name: str) -> bool:
    try:
        get_template(name)
    except TemplateDoesNotExist:
        return False
    return True
