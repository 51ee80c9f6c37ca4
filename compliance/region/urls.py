from django.urls import path

from compliance.region import views

urlpatterns = [
    path("overview/", views.overview, name="overview"),
    path("overview.xlsx", views.export_overview, name="export-overview"),
]
