import ast
import re
import shutil
from contextlib import chdir
from pathlib import Path

import polib
import pytest
from django.core.management import call_command
from django.test import override_settings

from tests.cases import cleaning, grazing
from tests.farm import text
from tests.tools import required_tool

ROOT = Path(__file__).parents[2]
CATALOGUE = Path("compliance/locale/nl/LC_MESSAGES/django.po")
DUTCH = {"Accept-Language": "nl-BE,nl;q=0.9,en;q=0.5"}
PLACEHOLDER = re.compile(r"%\(\w+\)[sd]|%%|\{\w+\}|</?\w+>")


def test_every_text_in_the_source_has_a_dutch_translation(tmp_path):
    required_tool("xgettext", "The translation tests")
    for folder in ("calculations", "compliance", "templates"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__"))
    with chdir(tmp_path), override_settings(LOCALE_PATHS=[tmp_path / "compliance/locale"]):
        call_command("makemessages", locale=["nl"], verbosity=0)
    found = polib.pofile(tmp_path / CATALOGUE)

    assert [entry.msgid for entry in found if not entry.translated() or entry.obsolete] == [], "Run `make messages`"
    assert all(entry.occurrences for entry in found)


def test_no_text_hides_from_xgettext_in_an_f_string():
    sources = [path for folder in ("calculations", "compliance") for path in (ROOT / folder).rglob("*.py")]
    strings = (
        (path.name, ast.unparse(node))
        for path in sources
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.FormattedValue)
    )

    assert [found for found in strings if re.search(r"(\b_|gettext\w*)\(['\"]", found[1])] == []


def test_translations_keep_their_placeholders():
    def differs(entry):
        pairs = zip((entry.msgid, entry.msgid_plural), entry.msgstr_plural.values() or [entry.msgstr], strict=False)
        return any(set(PLACEHOLDER.findall(source)) != set(PLACEHOLDER.findall(dutch)) for source, dutch in pairs)

    assert [entry.msgid for entry in polib.pofile(ROOT / CATALOGUE) if differs(entry)] == []


@pytest.mark.parametrize("template", sorted((ROOT / "templates").rglob("*.*")), ids=lambda path: path.name)
def test_no_template_has_words_that_are_not_marked_for_translation(template):
    marked = r"\{% blocktranslate.*?endblocktranslate %\}|\{%.*?%\}|\{\{.*?\}\}|<code.*?</code>"
    marked = rf"\{{% block width %\}}[a-z ]*|{marked}"
    markup = re.sub(marked, "", template.read_text("utf-8"), flags=re.DOTALL)
    read_aloud = re.findall(r'(?:aria-label|title|alt|placeholder)="(.*?)"', markup)
    words = set(re.findall(r"[A-Za-z]{2,}", " ".join([re.sub(r"<.*?>", " ", markup, flags=re.DOTALL), *read_aloud])))

    assert words <= {"Stalboek", "API", "kg", "CSV", "XLSX", "PDF"}


def test_findings_dates_and_decimals_follow_the_browser(web, logbook):
    logbook.enrol(floor="b", committed_percent="7.5")
    logbook.log(grazing("05-02T08:00", "05-02T11:20"), cleaning("05-02T08:30", "water", "0.25"))
    logbook.assess()
    page = text(web.get(f"{logbook.url}/", headers=DUTCH))

    assert "0,0% verbintenis: 7,5%" in page
    assert "2 mei 2025 3 u 20 buiten, 4 u nodig." in page
    assert "0,5 l/m² water nodig. In die tijd geregistreerd: 0,25 l/m² water." in page
    assert "1,53 × 1,075 × 0 / 365" in page
    assert 'value="7,5"' in web.get(f"{logbook.url}/years/2025/enrol/", headers=DUTCH).text


def test_api_messages_follow_the_client_but_figures_do_not(api, logbook):
    logbook.enrol()
    logbook.assess()

    assert api.post(f"{logbook.api}/records/", cleaning("06-02"), headers=DUTCH).json() == {
        "start": ["Geef naast de datum ook het uur op."]
    }
    assert api.get(f"{logbook.api}/years/2025/assessment/", headers=DUTCH).json()["baseline_kg"] == "1300.0"


def test_a_choice_goes_before_the_browser_also_for_a_visitor(client, db):
    client.post("/language/", {"language": "en"})

    assert "Sign in" in text(client.get("/accounts/login/", headers=DUTCH))


def test_pages_may_load_nothing_from_elsewhere_and_no_inline_code(web):
    policy = web.get("/today/")["Content-Security-Policy"]

    assert policy.startswith("default-src 'self';")
    assert "unsafe" not in policy
