from django.urls import path

from compliance.today.views import installing, today, week

urlpatterns = [
    path("today/", today.today, name="today"),
    path("today/taps/", today.tap, name="tap"),
    path("stables/<uuid:stable_id>/week/", week.week, name="this-week"),
    path("stables/<uuid:stable_id>/week/<date:day>/", week.week, name="week"),
    path("manifest.webmanifest", installing.manifest, name="manifest"),
    path("service-worker.js", installing.service_worker, name="service-worker"),
    path("offline/", installing.offline, name="offline"),
]
