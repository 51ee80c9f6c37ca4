from django.urls import path

from compliance.registry.views import farms, people

urlpatterns = [
    path("farms/new/", farms.add_farm, name="add-farm"),
    path("farms/<uuid:farm_id>/edit/", farms.edit_farm, name="edit-farm"),
    path("farms/<uuid:farm_id>/stables/new/", farms.add_stable, name="add-stable"),
    path("stables/<uuid:stable_id>/edit/", farms.edit_stable, name="edit-stable"),
    path("farms/<uuid:farm_id>/details/", people.farm_details, name="farm-details"),
    path("farms/<uuid:farm_id>/invite/", people.invite, name="invite"),
    path("farms/<uuid:farm_id>/hand-over/", people.invite, {"handover": True}, name="hand-over"),
    path(
        "farms/<uuid:farm_id>/invitations/<uuid:invitation_id>/cancel/",
        people.cancel_invitation,
        name="cancel-invitation",
    ),
    path("farms/<uuid:farm_id>/people/<uuid:membership_id>/remove/", people.remove_member, name="remove-member"),
    path("invitations/<slug:secret>/", people.invitation, name="invitation"),
]
