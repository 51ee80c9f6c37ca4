from django.urls import path

from compliance.dashboard import site, table, views

urlpatterns = [
    path("", views.home, name="home"),
    path("farms/", views.farms, name="farms"),
    path("farms/table/", table.table, name="farm-table"),
    path("farms/table.<slug:ending>", table.export, name="export-farm-table"),
    path("farms/<uuid:farm_id>/", views.farm, name="farm"),
    path("farms/<uuid:farm_id>/years/<year:year>/", views.farm, name="farm-year"),
    path("farms/<uuid:farm_id>/years/<year:year>/balance/", site.balance, name="balance"),
    path("farms/<uuid:farm_id>/years/<year:year>/animals/", site.average_animals, name="declare-animals"),
    path("stables/<uuid:stable_id>/", views.stable, name="stable"),
    path("stables/<uuid:stable_id>/years/<year:year>/", views.stable, name="stable-year"),
    path("stables/<uuid:stable_id>/years/<year:year>/outlook/", views.outlook, name="outlook"),
    path("stables/<uuid:stable_id>/days/<date:day>/", views.day, name="stable-day"),
]
