"""What a phone needs to install Stalboek and open it without a connection."""

import json

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.templatetags.static import static
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe


@login_not_required
@require_safe
def manifest(request: HttpRequest) -> HttpResponse:
    icons = [
        {
            "src": static(f"stalboek/icon-{size}.png"),
            "sizes": f"{size}x{size}",
            "type": "image/png",
            "purpose": "any maskable",
        }
        for size in (192, 512)
    ]
    content = {
        "name": "Stalboek",
        "description": _("Log grazing and empty stables, and see the ammonia reduction that your records prove."),
        "lang": get_language(),
        "id": "/",
        "scope": "/",
        "start_url": "/",
        "display": "standalone",
        "background_color": "#f6f4ec",
        "theme_color": "#1c4430",
        "icons": icons,
    }
    return JsonResponse(content, content_type="application/manifest+json")


@login_not_required
@require_safe
def service_worker(request: HttpRequest) -> HttpResponse:
    """Served from the root, as a worker controls only the addresses below its own."""
    own_files = (settings.PACKAGE / "static" / "stalboek").rglob("*")
    needed = sorted(path for path in own_files if path.suffix in (".css", ".js", ".svg", ".woff2"))
    assets = [static(path.relative_to(settings.PACKAGE / "static").as_posix()) for path in needed]
    config = {
        "version": settings.STATIC_VERSION,
        "assets": assets,
        "today": reverse("today"),
        "visits": reverse("visits"),
        "offline": reverse("offline"),
        "icon": static("stalboek/icon-192.png"),
    }
    script = (
        f"const CONFIG = {json.dumps(config)};\nimportScripts({json.dumps(static('stalboek/service-worker.js'))});\n"
    )
    return HttpResponse(script, content_type="text/javascript")


@login_not_required
@require_safe
def offline(request: HttpRequest) -> HttpResponse:
    """Rendered without the request: it is kept on the phone for whoever uses it."""
    return HttpResponse(render_to_string("today/offline.html"))
