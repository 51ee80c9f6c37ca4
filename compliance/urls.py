from django.urls import include, path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from compliance.web import views

APPS = [
    "accounts",
    "registry",
    "permits",
    "logbook",
    "files",
    "sensors",
    "statements",
    "inspections",
    "region",
    "official_register",
    "factors",
    "dashboard",
    "today",
    "operations",
]
APPS_WITH_API = [
    "registry",
    "permits",
    "logbook",
    "assessments",
    "files",
    "sensors",
    "statements",
    "inspections",
    "region",
    "official_register",
    "factors",
]

urlpatterns = [
    *(path("", include(f"compliance.{app}.urls")) for app in APPS),
    *(path("api/v1/", include(f"compliance.{app}.api")) for app in APPS_WITH_API),
    path("api/schema/", SpectacularAPIView.as_view(), name="schema"),
    path("api/docs/", SpectacularSwaggerSplitView.as_view(template_name="web/api_docs.html"), name="api-docs"),
    path("help/", views.help_page, name="help"),
    path("healthz", views.health, name="health"),
]

handler404 = views.not_found
handler500 = views.server_error
