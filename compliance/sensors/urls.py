from django.urls import path

from compliance.sensors import views

STABLE = "stables/<uuid:stable_id>"

urlpatterns = [
    path(f"{STABLE}/sensors/", views.sensors, name="sensors"),
    path(f"{STABLE}/sensors/<uuid:sensor_id>/", views.sensor, name="sensor"),
    path(f"{STABLE}/networks/<uuid:network_id>/revoke/", views.revoke_network, name="revoke-network"),
]
