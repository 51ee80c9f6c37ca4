"""`stalboek verify` on the kept bundle and forgeries of it. None of these tests has a database."""

import json
import subprocess
import sys
from pathlib import Path
from zipfile import ZIP_BZIP2, ZIP_STORED

import pytest

from calculations import assessment
from compliance.cli import main
from compliance.statements.evidence import archive
from tests.statements.forging import FORGER, edit, rechain, signed_anew, zipped
from tests.statements.issuing import unpacked

KEPT = Path(__file__).with_name("bundle-format-1.zip")
KEPT_SIGNER = "d6e0decc8b2e135a1cdee6420ad5cc5cd0db0121e8c182d30231bf5fcb62fe38"
ORIGINAL = unpacked(KEPT.read_bytes())
DAIRY = f"stables/{json.loads(ORIGINAL['statement.json'])['stables'][1]['id']}"
ENTRIES, RESULT = f"{DAIRY}/entries.jsonl", f"{DAIRY}/result.json"


@pytest.fixture
def members():
    return dict(ORIGINAL)


@pytest.fixture
def verify(tmp_path, capsys):
    def run(bundle, *options):
        (tmp_path / "bundle.zip").write_bytes(bundle)
        code = main(["verify", str(tmp_path / "bundle.zip"), *map(str, options)])
        return code, "".join(capsys.readouterr())

    return run


@pytest.fixture
def cause(verify):
    def of_failure(bundle, *options, expected=1):
        code, printed = verify(bundle, *options)
        assert (code, "HOLDS" in printed) == (expected, False), printed
        return printed

    return of_failure


def test_the_kept_bundle_verifies_in_every_release_without_django():
    """Never replace that file. A release that corrects one of its figures expects exit code 3 here instead."""
    script = "import sys; sys.modules['django'] = None; from compliance.cli import main; sys.exit(main())"
    run = subprocess.run([sys.executable, "-c", script, "verify", KEPT], capture_output=True, encoding="utf-8")

    assert (run.returncode, run.stderr) == (0, "")
    assert f"Signer: {KEPT_SIGNER}" in run.stdout
    assert "“Calf house”: 7.5%, 26.2 of 350.0 kg avoided" in run.stdout
    assert "“Shed”: no enrolment" in run.stdout
    assert ("NOT MET" in run.stdout, "Commitments met: 1 of 2" in run.stdout) == (True, True)


@pytest.mark.parametrize("name", ORIGINAL, ids=lambda name: name[-24:])
def test_a_changed_byte_in_any_member_fails(cause, members, name):
    content = members[name] or b" "
    for position in {0, len(content) // 3, len(content) // 2, len(content) - 1}:
        members[name] = content[:position] + bytes([content[position] ^ 1]) + content[position + 1 :]
        printed = cause(zipped(members))
        assert (name in printed, "was changed" in printed) == (True, True), printed


@pytest.mark.parametrize("name", [name for name in ORIGINAL if name != "manifest.json"], ids=lambda name: name[-24:])
def test_a_removed_member_fails(cause, members, name):
    del members[name]

    assert f"The member {name} is missing." in cause(zipped(members))


@pytest.mark.filterwarnings("ignore:Duplicate name")
@pytest.mark.parametrize(
    ("name", "expected"),
    [("note.txt", "note.txt was added"), ("__MACOSX/x.pdf", "was added"), ("statement.pdf", "occurs twice")],
)
def test_an_added_member_fails(cause, members, name, expected):
    assert expected in cause(zipped([(name, b"Extra"), *members.items()]))


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (lambda lines: lines[:3] + lines[4:], "line 4 holds entry 5, so an entry was dropped or reordered"),
        (lambda lines: [lines[0], lines[2], lines[1], *lines[3:]], "line 2 holds entry 3"),
        (lambda lines: lines[:-1], "so one was dropped or added"),
        (lambda lines: [lines[0], lines[1].replace(b'"out":100', b'"out":99'), *lines[2:]], "entry 3 does not follow"),
        (lambda lines: [*lines[:-1], lines[-1].replace(b'"reason":"', b'"reason":"x')], "its last entry does not have"),
    ],
    ids=["dropped", "reordered", "last dropped", "changed", "last changed"],
)
def test_a_broken_chain_fails_though_it_was_signed_anew(cause, members, change, expected):
    members[ENTRIES] = b"".join(change(members[ENTRIES].splitlines(keepends=True)))
    printed = cause(signed_anew(members))

    assert "The chain of “Dairy barn” is broken" in printed
    assert expected in printed


def raise_consistently(members):
    edit(members, RESULT, lambda result: result.update(avoided_kg="200.0"))
    edit(
        members,
        "statement.json",
        lambda statement: statement["totals"].update(avoided_kg="226.2"),
    )


@pytest.mark.parametrize(
    ("name", "change", "expected"),
    [
        (RESULT, lambda result: result.update(counted_hours="700.00"), "counted_hours is stated as 700.00"),
        (RESULT, lambda result: result["days"][0].update(verdict="counted"), "the days differ"),
        ("statement.json", lambda data: data["totals"].update(avoided_kg="999.0"), "avoided_kg is stated as 999.0"),
        ("statement.json", lambda data: data["stables"][1].update(commitment_met=True), "commitment_met is stated"),
        ("statement.json", lambda data: data["stables"][1]["records"][0].update(late=0), "the records differ"),
        ("statement.json", lambda data: data["stables"].append(data["stables"][0]), "counts a stable twice"),
        ("statement.json", lambda data: data.update(stables=7), "do not follow the format"),
        (f"{DAIRY}/enrolment.json", lambda data: data.update(committed_percent="0.0"), "not the one in its logbook"),
    ],
)
def test_a_raised_figure_fails_though_it_was_signed_anew(cause, members, name, change, expected):
    edit(members, name, change)

    assert expected in cause(signed_anew(members))


def test_a_figure_raised_in_the_result_and_the_total_alike_fails(cause, members):
    raise_consistently(members)

    assert "“Dairy barn”: avoided_kg is stated as 200.0, and recomputed as 170.3." in cause(signed_anew(members))


def test_a_changed_rule_set_fails(cause, members):
    name = "rules/be-wecomv.v1.toml"
    members[name] = members[name].replace(b"value = 1.075", b"value = 2.075")

    assert "not the rule set that was released" in cause(signed_anew(members))


def test_an_impossible_record_in_a_new_chain_fails(cause, members):
    rechain(members, 1, lambda entries: entries[5]["details"].update(out=500))

    assert "more than the herd" in cause(signed_anew(members))


def test_the_pdf_must_be_this_statements_and_this_signers(cause, members):
    assert "signed with another key" in cause(signed_anew(members, with_pdf=False))
    members = unpacked(signed_anew(members))
    assert "changed after it was signed" in cause(
        signed_anew(members | {"statement.pdf": members["statement.pdf"] + b"% More\n"}, with_pdf=False)
    )
    edit(members, "statement.json", lambda data: data["farm"].update(name="Another"))
    assert "made from another statement.json" in cause(signed_anew(members, with_pdf=False))


def test_a_lowered_commitment_cannot_be_hidden(cause, members):
    def once_higher(entries):
        first = next(entry for entry in entries if entry["kind"] == "enrolment")
        entries.insert(0, first | {"details": first["details"] | {"committed_percent": "99.0"}})

    rechain(members, 1, once_higher)

    assert "“Dairy barn”: the revisions differ." in cause(signed_anew(members))


def test_pinning_the_signer_tells_a_faithful_copy_that_was_signed_anew(verify, cause, members):
    copy, as_openssl_prints = signed_anew(members), bytes.fromhex(KEPT_SIGNER).hex(":").upper()

    assert verify(copy)[0] == 0
    assert f"It was signed by {FORGER.fingerprint}, which is not" in cause(copy, "--signer", KEPT_SIGNER)
    assert verify(KEPT.read_bytes(), "--signer", FORGER.fingerprint, "--signer", as_openssl_prints)[0] == 0


def test_a_figure_that_a_later_release_corrects_is_not_called_tampering(verify, cause, members, monkeypatch):
    monkeypatch.setattr(assessment, "CALCULATION_VERSION", 2)
    assert verify(KEPT.read_bytes())[0] == 0

    judge = assessment.judge
    monkeypatch.setattr(assessment, "judge", lambda case: judge(case) | {"reduction_percent": "1.2"})
    printed = cause(KEPT.read_bytes(), expected=3)
    assert "CORRECTED SINCE" in printed
    assert "“Calf house”: reduction_percent is stated as 7.5, and recomputed as 1.2." in printed
    assert "was changed" in cause(zipped(members | {RESULT: b"{}"}))


@pytest.mark.parametrize(("version", "code", "expected"), [(0, 1, "never existed"), (2, 2, "needs a later release")])
def test_naming_another_calculation_version_does_not_make_a_forgery_hold(cause, members, version, code, expected):
    raise_consistently(members)
    for name in (name for name in ORIGINAL if name.endswith("result.json")):
        edit(members, name, lambda result: result.update(calculation_version=version))

    assert expected in cause(signed_anew(members, calculation_version=version), expected=code)


def test_a_rewritten_logbook_holds_alone_but_not_against_an_earlier_bundle(verify, cause, members):
    rechain(members, 1, lambda entries: entries[2].update(reason="Added afterwards"))
    rewritten = signed_anew(members)

    assert verify(rewritten)[0] == 0
    assert "The logbook of “Dairy barn” was rewritten from entry 3 on." in cause(rewritten, "--earlier", KEPT)


def test_a_logbook_that_was_left_out_shows_against_an_earlier_bundle(cause, members):
    edit(members, "statement.json", lambda data: (data["stables"].pop(), data["totals"].update(stables_missing=0)))

    assert "“Shed” is in the earlier bundle, and was left out" in cause(signed_anew(members), "--earlier", KEPT)


@pytest.mark.parametrize(
    "repack",
    [
        lambda members: zipped(sorted(members.items(), reverse=True), ZIP_STORED),
        lambda members: zipped({"2025/": b"", **{f"2025/{name}": content for name, content in members.items()}}),
        lambda members: zipped({name.replace("/", "\\"): content for name, content in members.items()}),
        lambda members: zipped(members | {"__MACOSX/._statement.pdf": b"x", "stables/.DS_Store": b"x"}),
    ],
    ids=["stored in another order", "in a folder", "backslashes", "by macOS"],
)
def test_a_bundle_that_was_only_repacked_holds(verify, members, repack):
    assert verify(repack(members), "--signer", KEPT_SIGNER)[0] == 0


@pytest.mark.parametrize(
    ("bundle", "expected"),
    [
        (b"", "not a zip file"),
        (ORIGINAL["statement.pdf"], "not a zip file"),
        (KEPT.read_bytes()[:-200], "cut off"),
        (KEPT.read_bytes()[:500] + bytes(40) + KEPT.read_bytes()[540:], "The zip is damaged"),
        (zipped({"farm.json": b"{}"}), "not a Stalboek evidence bundle"),
        (zipped({"manifest.json": b'{"name": "A web app"}'}), "not that of a Stalboek evidence bundle"),
        (zipped(ORIGINAL, ZIP_BZIP2), "compressed in an unusual way"),
    ],
    ids=["empty", "the PDF", "cut off", "damaged", "foreign", "foreign manifest", "bzip2"],
)
def test_what_is_no_readable_bundle_is_refused(cause, bundle, expected):
    assert expected in cause(bundle, expected=2)


@pytest.mark.parametrize("limit", ["MAX_PACKED", "MAX_UNPACKED", "MAX_MEMBERS", "MAX_READ_WHOLE", "MAX_LINE"])
def test_an_oversized_bundle_is_refused(cause, monkeypatch, limit):
    monkeypatch.setattr(archive, limit, 5)

    assert " than " in cause(KEPT.read_bytes(), expected=2)


def test_a_missing_file_is_refused(capsys):
    assert (main(["verify", "nowhere.zip"]), capsys.readouterr().err) == (2, "nowhere.zip: No such file or directory\n")
