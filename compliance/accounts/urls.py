from django.urls import include, path
from django.views.generic import RedirectView

from compliance.accounts.views import admin, own

urlpatterns = [
    path("account/", own.account, name="account"),
    path("language/", own.choose_language, name="choose-language"),
    path("account/tokens/", own.tokens, name="tokens"),
    path("account/tokens/<uuid:token_id>/revoke/", own.revoke_token, name="revoke-token"),
    # Addresses are not verified, so only an admin changes one. This hides allauth's page for it.
    path("accounts/email/", RedirectView.as_view(pattern_name="account"), name="change-email"),
    path("accounts/", include("allauth.urls")),
    path("admin/accounts/", admin.account_list, name="account-list"),
    path("admin/accounts/new/", admin.add_account, name="add-account"),
    path("admin/accounts/<uuid:user_id>/", admin.edit_account, name="edit-account"),
    path("admin/accounts/<uuid:user_id>/reset/", admin.reset_account, name="reset-account"),
    path("admin/signup/", admin.set_signup, name="set-signup"),
]
