import re
from datetime import timedelta
from io import BytesIO

import pytest
import xlsxwriter
from django.core.files.uploadedfile import SimpleUploadedFile

from compliance.assessments.services import refresh_assessments
from compliance.registry.models import Farm
from compliance.registry.services import create_farm, create_stable, update_farm, update_stable
from tests.cases import grazing_season
from tests.farm import DAIRY, Logbook, text
from tests.inspections.visiting import Visiting, photo, screened
from tests.permits.permitting import permit, verdict
from tests.statements.issuing import issue, pages

HEADER = "name,address,province,enterprise_number,farm_number"
ROW = "Meadow farm,Lane 1,Limburg,0123.456.749,111"
WITH_PERMIT = f"""{HEADER},reference,first_year,ceiling_kg,stable,category,places,floor,measure,required_percent
{ROW},OMV-1,2025,2000,Cows,R-1,100,a_slatted,daily_grazing,0.4
"""
DUTCH = """Register van de provincie
Naam;Straat;Huisnummer;Postcode;Gemeente;Provincie;Ondernemingsnummer;Landbouwernummer;Telefoon;E-mail;Vergunning;\
Eerste jaar;Stal;Diercategorie;Dierplaatsen;Vloer;Maatregel;Vereist (%);Opmerking
Meadow farm;Lane;1;3500;Town;limburg;BE 0123 456 749;111;011 00 00 00;a@example.org;OMV-1;2025;Cows;r1;100;c;\
Daily grazing;7,5%;
;;;;;;;;;;;;Calves;R-4;50;;veal vacancy;;x
"""


def load(client, *rows, content=None, name="register.csv", **options):
    content = content or "\n".join([HEADER, *rows])
    file = SimpleUploadedFile(name, content if isinstance(content, bytes) else content.encode())
    return client.post("/api/v1/register/", {"file": file, **options}, format="multipart")


def counts(response):
    return response.status_code, *(response.json()[name] for name in ("created", "updated", "unchanged"))


def code_for(official, farm):
    [page] = pages(official.post(f"/api/v1/register/{farm.id}/letter/").getvalue())
    return re.search(r"(?:\w{4}-){3}\w{4}", page)[0]


def gaps(official, year):
    return {one["name"]: one["gaps"] for one in official.get(f"/api/v1/work-list/?year={year}").json()["farms"]}


@pytest.fixture
def listed(official):
    load(official, content=WITH_PERMIT)
    return Farm.objects.get(is_registered=True)


def test_a_preview_stores_nothing_and_loading_again_updates(official):
    assert (counts(load(official, ROW, dry_run=True)), Farm.objects.count()) == ((200, 1, 0, 0), 0)
    assert [counts(load(official, ROW)) for _ in "12"] == [(201, 1, 0, 0), (200, 0, 0, 1)]
    moved = load(official, "Hill farm,Lane 1,Limburg,123456749,111")

    assert (counts(moved), moved.json()["farms"][0]["changes"]) == (
        (200, 0, 1, 0),
        {"name": ["Meadow farm", "Hill farm"]},
    )
    assert Farm.objects.get().name == "Hill farm"


def test_a_dutch_sheet_gives_a_farm_with_its_stables_and_a_confirmed_permit(official):
    answer = load(official, content=DUTCH).json()
    farm = Farm.objects.get()
    [stored] = official.get(f"/api/v1/farms/{farm.id}/permits/").json()["results"]
    lines = [(one["name"], one["category"], one["measure"], one["required_percent"]) for one in stored["stables"]]

    assert (farm.address, farm.enterprise_number, farm.phone) == ("Lane 1, 3500 Town", "0123456749", "011 00 00 00")
    assert lines == [("Cows", "R-1", "daily_grazing", "7.5"), ("Calves", "R-4", "veal_vacancy", None)]
    assert (stored["status"], answer["unread_columns"], farm.stables.count()) == ("confirmed", ["Opmerking"], 2)


@pytest.mark.parametrize(
    ("row", "says"),
    [
        ("Bad,Lane 2,Limburg,0123.456.748,2", "Enterprise number: This is not a valid"),
        ("Bad,Lane 2,Zeeland,,2", "Province: "),
        ("Bad,Lane 2,,,2", "Province: This field is required"),
        ("Bad,Lane 2,Antwerpen,,2", "outside your area"),
        (",Lane 2,Limburg,,2", "Name: "),
        ("Bad,Lane 2,Limburg,,", "needs an enterprise number or a farm number"),
        ("Bad,Lane 2,Limburg,,2,3", "more cells than the header"),
    ],
)
def test_a_bad_row_is_named_and_stops_the_file_unless_it_may_be_left_out(official, row, says):
    refused = load(official, ROW, row)
    [problem] = refused.json()["problems"]

    assert (refused.status_code, problem["line"], says in problem["message"], Farm.objects.count()) == (400, 3, True, 0)
    assert counts(load(official, ROW, row, skip_unreadable=True)) == (201, 1, 0, 0)


def test_two_rows_with_the_same_numbers_must_agree(official):
    assert "Line 2 has the same numbers" in load(official, ROW, ROW.replace("Meadow", "Other")).text


@pytest.mark.parametrize("content", [b"\x00\x01", b"%PDF-1.7", "a,b\n1,2", f"{HEADER},naam\n{ROW},x"])
def test_a_file_that_is_no_register_is_refused(official, content):
    response = load(official, content=content)

    assert (response.status_code, list(response.json())) == (400, ["file"])


def test_a_percentage_cell_is_not_taken_for_a_hundredth_of_what_it_shows(official):
    content = BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet, (header, row) = book.add_worksheet(), (line.split(",") for line in WITH_PERMIT.splitlines())
        sheet.write_row(0, 0, header)
        sheet.write_row(1, 0, [*row[:-1], 0.15])

    assert "as a plain number, such as 15" in load(official, content=content.getvalue(), name="register.xlsx").text


def test_an_inspector_cannot_take_a_farm_from_another_area_but_an_admin_can_move_it(
    api_of, admin, distant_inspector, listed
):
    moved = ROW.replace("Limburg", "Antwerpen")

    assert [load(api_of(user), moved).status_code for user in (distant_inspector, admin)] == [400, 200]
    assert list(listed.changes.values_list("old_province", "new_province")) == [("limburg", "antwerpen")]


def test_an_old_file_does_not_undo_a_correction_and_renaming_stables_does_not_swap_their_terms(
    api, official, inspector, owner, listed
):
    api.post("/api/v1/claims/", {"code": code_for(official, listed)})
    cows = Logbook(owner, listed.stables.get())
    update_stable(user=owner, stable=cows.stable, name="Renamed")
    create_stable(user=owner, farm=listed, name="Cows")
    permit(inspector, cows, required=15)
    assert counts(load(official, content=WITH_PERMIT)) == (200, 0, 0, 1)

    load(official, content=WITH_PERMIT.replace("2000", "1500"))
    assert listed.permits.get(ceiling_kg="1500").stables[0]["stable"] == str(cows.stable.id)


def test_only_the_letters_code_gives_access_and_only_once(api, api_of, official, outsider, listed):
    api.post("/api/v1/farms/", {"name": "Meadow farm", "enterprise_number": "0123456749", "farm_number": "111"})
    earlier, code = code_for(official, listed), code_for(official, listed)
    assert [api.post("/api/v1/claims/", {"code": one}).status_code for one in ("0123456749", "111", earlier)] == [
        400
    ] * 3
    assert api.get(f"/api/v1/farms/{listed.id}/").status_code == 404

    typed = code.lower().replace("-", " ").replace("0", "o")
    assert api.post("/api/v1/claims/", {"code": typed}).json()["id"] == str(listed.id)
    assert api_of(outsider).post("/api/v1/claims/", {"code": code}).status_code == 400


def test_a_code_expires_and_cannot_be_guessed_at_speed(api, official, listed, clock):
    code = code_for(official, listed)
    answers = [api.post("/api/v1/claims/", {"code": one}).text for one in [*"0123456789", code]]
    clock.shift(timedelta(days=181))

    assert ["Too many tries" in one for one in answers] == [False] * 10 + [True]
    assert "expired" in api.post("/api/v1/claims/", {"code": code}).text


def test_a_new_letter_takes_a_farm_back_from_a_false_claim(api, api_of, official, outsider, listed):
    for client in (api_of(outsider), api):
        client.post("/api/v1/claims/", {"code": code_for(official, listed)})

    assert list(listed.memberships.values_list("user__email", "role")) == [("owner@example.org", "owner")]


def test_a_registered_farms_identity_and_province_are_the_authoritys(api, web, official, listed):
    web.post("/claim/", {"code": code_for(official, listed)})
    changes = [
        {"name": "X"},
        {"province": "antwerpen"},
        {"address": ""},
        {"enterprise_number": ""},
        {"farm_number": "2"},
    ]
    assert [api.patch(f"/api/v1/farms/{listed.id}/", one).status_code for one in changes] == [403] * 5

    api.patch(f"/api/v1/farms/{listed.id}/", {"is_registered": False})
    web.post(f"/farms/{listed.id}/edit/", {"name": "X", "province": "antwerpen", "herd_number": "BE1"})
    listed.refresh_from_db()
    assert (listed.name, listed.province, listed.herd_number, listed.is_registered) == (
        "Meadow farm",
        "limburg",
        "BE1",
        True,
    )


def test_the_pages_preview_load_and_print_a_letter_for_each_unclaimed_farm(desk, official):
    file = SimpleUploadedFile("r.csv", f"{HEADER}\n{ROW}\n#let <b>,Lane 2,Limburg,,2\nBad,,,,3".encode())
    preview = desk.post("/register/", {"file": file}, follow=True)
    url = preview.redirect_chain[0][0]
    desk.post(url)
    assert ("New farms 2 Changed 0 Unchanged 0 Problems 1" in text(preview), Farm.objects.count()) == (True, 0)

    assert "Farms: 2" in text(desk.post(url, {"skip_unreadable": ""}, follow=True))
    letters = pages(desk.post("/register/letters/").getvalue())
    assert [("#let <b>" in page, "Meadow farm" in page, "/claim/" in page) for page in letters] == [
        (True, False, True),
        (False, True, True),
    ]
    assert "No farm is waiting" in text(desk.post("/register/letters/", follow=True))


def test_the_blank_spreadsheet_is_read_in_both_languages(desk, official):
    for language in ("en", "nl"):
        blank = desk.get("/register.xlsx", headers={"Accept-Language": language}).getvalue()
        answer = load(official, content=blank, name="register.xlsx")
        assert (answer.status_code, answer.json()["unread_columns"]) == (200, [])


def test_lookalikes_are_put_to_the_inspector_also_from_another_province(
    official, api_of, distant_inspector, owner, farm, listed
):
    def matches(client=official):
        return {one["other"]["name"]: one["clues"] for one in client.get("/api/v1/register/matches/").json()["results"]}

    update_farm(user=owner, farm=farm, province="antwerpen", farm_number="00.111")
    namesake, _ = create_farm(user=owner, name="FARM Meadow bv")
    assert load(official, "Second site,Lane 9,Limburg,0123456749,222", dry_run=True).json()["matches"][0]["clues"] == [
        "enterprise_number"
    ]
    assert (matches(), matches(api_of(distant_inspector))) == (
        {"Test farm": ["farm_number"], "FARM Meadow bv": ["name"]},
        {},
    )

    official.post(f"/api/v1/register/matches/{listed.id}/{namesake.id}/", {"same": False})
    assert list(matches()) == ["Test farm"]


def test_joining_gives_a_farm_that_signed_up_its_identity_permit_and_visits(
    api, desk, official, inspector, owner, grazed, farm, listed
):
    cows = listed.stables.get()
    visiting = Visiting(inspector, Logbook(owner, cows))
    visiting.observe("other", "2026-06-15T09:00", note="Nobody home")
    api.post("/api/v1/claims/", {"code": code_for(official, listed)})
    url = f"/register/matches/{listed.id}/{farm.id}/"
    assert desk.post(url, {}).status_code == 200
    desk.post(url, {str(cows.id): grazed.stable.id})
    [now] = api.get("/api/v1/farms/").json()["results"]
    grazed.stable.refresh_from_db()

    assert (now["id"], now["name"], now["is_registered"], verdict(grazed)) == (
        str(farm.id),
        "Meadow farm",
        True,
        "meets_permit",
    )
    assert api.get(f"{visiting.api}/").json()["observations"][0]["stable"] == str(grazed.stable.id)
    assert (official.get("/api/v1/farms/").json()["count"], counts(load(official, content=WITH_PERMIT))) == (
        1,
        (200, 0, 0, 1),
    )


def test_a_farm_that_someone_else_claimed_cannot_be_joined_to_a_lookalike(
    api_of, official, outsider, owner, farm, listed
):
    update_farm(user=owner, farm=farm, farm_number="111")
    api_of(outsider).post("/api/v1/claims/", {"code": code_for(official, listed)})

    assert official.post(f"/api/v1/register/matches/{listed.id}/{farm.id}/", {"same": True}).status_code == 409


def test_the_work_list_shows_who_has_not_claimed_not_enrolled_or_not_filed(desk, official, grazed, listed):
    screened(grazed)
    assert gaps(official, 2025) == {
        "Meadow farm": ["not_claimed", "not_enrolled", "not_filed"],
        "Test farm": ["not_filed"],
    }
    issue(grazed)

    assert list(gaps(official, 2025)) == ["Meadow farm"]
    assert gaps(official, 2026) == {"Meadow farm": ["not_claimed", "not_enrolled"], "Test farm": ["not_enrolled"]}
    assert "Meadow farm Limburg · Lane 1 Not claimed Not enrolled" in text(desk.get("/work-list/?year=2026"))
    load(official, content=f"{HEADER},reports_until\n{ROW},2025")
    assert list(gaps(official, 2026)) == ["Test farm"]


def test_the_work_list_shows_who_stopped_logging_in_season(official, logbook, clock):
    logbook.enrol(2026)
    logbook.log(*grazing_season(20, 7, first=logbook.stable.today() - timedelta(days=40)))
    assert (screened(logbook, 2026).quiet_since, gaps(official, 2026)) == (None, {})
    clock.shift(timedelta(days=1))
    assert (str(screened(logbook, 2026).quiet_since), gaps(official, 2026)) == (
        "2026-05-26",
        {"Test farm": ["stopped_logging"]},
    )
    clock.shift(timedelta(days=150))
    assert screened(logbook, 2026).quiet_since is None


def test_regional_totals_keep_a_declared_factor_apart(desk, official, grazed, another):
    wild = another("Wild")
    wild.enrol(fields=DAIRY, emission_factor=1000, committed_percent=10)
    wild.log(*grazing_season(20, 7))
    for logbook in (grazed, wild):
        refresh_assessments(stable_id=logbook.stable.id)
    [group] = official.get("/api/v1/overview/?year=2025").json()["by_province"]

    assert [group[name] for name in ("stables", "earned_kg", "committed_kg", "declared_earned_kg")] == [
        2,
        "5.2",
        "5.2",
        "400.0",
    ]
    assert "Not counted: 400.0 kg earned by 1 stable" in text(desk.get("/overview/?year=2025"))


def test_joining_takes_a_visits_photos_along(api, official, inspector, owner, farm, listed):
    visiting = Visiting(inspector, Logbook(owner, listed.stables.get()))
    seen = visiting.observe("other", "2026-06-15T09:00", note="The gate", photos=[photo()])
    update_farm(user=owner, farm=farm, farm_number="111")
    official.post(f"/api/v1/register/matches/{listed.id}/{farm.id}/", {"same": True})

    assert api.get(f"/api/v1/attachments/{seen.photos.get().id}/").status_code == 200
