from django.urls import path

from compliance.official_register import views

urlpatterns = [
    path("register/", views.register, name="register"),
    path("register.xlsx", views.blank_register, name="blank-register"),
    path("register/files/<uuid:file_id>/", views.register_file, name="register-file"),
    path("register/letters/", views.letters, name="claim-letters"),
    path("register/<uuid:listed_id>/letter/", views.letter, name="claim-letter"),
    path("register/matches/", views.matches, name="matches"),
    path("register/matches/<uuid:listed_id>/<uuid:other_id>/", views.match, name="match"),
    path("claim/", views.claim_farm, name="claim-farm"),
]
