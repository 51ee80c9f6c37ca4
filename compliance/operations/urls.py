from django.urls import path

from compliance.operations import views

urlpatterns = [
    path("readyz", views.ready, name="ready"),
    path("metrics", views.metrics, name="metrics"),
    path("admin/accounts/<uuid:user_id>/anonymise/", views.anonymise_account, name="anonymise-account"),
]
