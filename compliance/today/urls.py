from django.urls import path

from compliance.today.views import editor, installing, push, today, week

urlpatterns = [
    path("today/", today.today, name="today"),
    path("today/taps/", today.tap, name="tap"),
    path("stables/<uuid:stable_id>/week/", week.week, name="this-week"),
    path("stables/<uuid:stable_id>/week/<date:day>/", week.week, name="week"),
    path("stables/<uuid:stable_id>/years/<year:year>/fill-in/", editor.fill_in, name="fill-in"),
    path("stables/<uuid:stable_id>/floor/", editor.confirm_floor, name="confirm-floor"),
    path("stables/<uuid:stable_id>/gate/", editor.confirm_windows, name="confirm-windows"),
    path("today/push/", push.subscribe, name="push"),
    path("manifest.webmanifest", installing.manifest, name="manifest"),
    path("service-worker.js", installing.service_worker, name="service-worker"),
    path("offline/", installing.offline, name="offline"),
]
