from django.urls import include, path
from django.views.generic import RedirectView

from compliance.accounts.views import admin, own

urlpatterns = [
    path("account/", own.account, name="account"),
    path("language/", own.choose_language, name="choose-language"),
    path("account/tokens/", own.tokens, name="tokens"),
    path("account/tokens/<uuid:token_id>/revoke/", own.revoke_token, name="revoke-token"),
    # Only an admin changes an address, or what it is linked to. This hides allauth's pages for those.
    path("accounts/email/", RedirectView.as_view(pattern_name="account"), name="change-email"),
    path("accounts/3rdparty/", RedirectView.as_view(pattern_name="account"), name="linked-accounts"),
    path("accounts/oidc/staff/login/", own.sign_in_as_staff, name="staff-sign-in"),
    path("accounts/", include("allauth.urls")),
    path("admin/accounts/", admin.account_list, name="account-list"),
    path("admin/accounts/new/", admin.add_account, name="add-account"),
    path("admin/accounts/<uuid:user_id>/", admin.edit_account, name="edit-account"),
    path("admin/accounts/<uuid:user_id>/reset/", admin.reset_account, name="reset-account"),
    path("admin/signup/", admin.set_signup, name="set-signup"),
    path("admin/second-factor/", admin.set_second_factor, name="set-second-factor"),
]
