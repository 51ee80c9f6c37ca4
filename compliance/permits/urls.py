from django.urls import path

from compliance.permits import views

PERMITS = "farms/<uuid:farm_id>/permits"

urlpatterns = [
    path(f"{PERMITS}/", views.permits, name="permits"),
    path(f"{PERMITS}/new/", views.enter_permit, name="enter-permit"),
    path(f"{PERMITS}/<uuid:permit_id>/confirm/", views.confirm_permit, name="confirm-permit"),
    path(f"{PERMITS}/<uuid:permit_id>/withdraw/", views.withdraw_permit, name="withdraw-permit"),
    path(f"{PERMITS}/<uuid:permit_id>/decision/", views.decision, name="permit-decision"),
]
