from compliance.inspections.api import area, cases, farms, visits

urlpatterns = [*area.urlpatterns, *visits.urlpatterns, *cases.urlpatterns, *farms.urlpatterns]
