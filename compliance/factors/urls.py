from django.urls import path

from compliance.factors.views import campaigns, grants, why

CAMPAIGN = "campaigns/<uuid:campaign_id>"
SITE = f"{CAMPAIGN}/stables/<uuid:stable_id>"
DAY = f"{SITE}/days/<int:number>"

urlpatterns = [
    path("why/<slug:measure>/", why.why, name="why"),
    path("stables/<uuid:stable_id>/years/<year:year>/why/", why.why_for_a_stable, name="why-stable"),
    path("factors/<slug:rules_id>/<slug:category>/", why.factor, name="factor"),
    path("stables/<uuid:stable_id>/grants/", grants.grants, name="grants"),
    path("stables/<uuid:stable_id>/grants/<uuid:grant_id>/withdraw/", grants.withdraw, name="withdraw-grant"),
    path("admin/grants/", grants.find_stable, name="find-stable"),
    path("campaigns/", campaigns.campaigns, name="campaigns"),
    path("campaigns/new/", campaigns.register, name="register-campaign"),
    path(f"{CAMPAIGN}/", campaigns.campaign, name="campaign"),
    path(f"{CAMPAIGN}/rename/", campaigns.rename, name="rename-campaign"),
    path(f"{CAMPAIGN}/delete/", campaigns.delete, name="delete-campaign"),
    path(f"{CAMPAIGN}/report/", campaigns.campaign_report, name="campaign-report"),
    path(f"{CAMPAIGN}/stables/new/", campaigns.add_site, name="add-site"),
    path(f"{SITE}/", campaigns.plan_site, name="plan-site"),
    path(f"{SITE}/remove/", campaigns.remove_site, name="remove-site"),
    path(f"{DAY}/", campaigns.day, name="measuring-day"),
    path(f"{DAY}/enter/", campaigns.enter_day, name="enter-day"),
    path(f"{DAY}/file/", campaigns.series, name="series"),
]
