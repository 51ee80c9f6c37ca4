import re
import socket
from datetime import UTC, datetime

from tests.end_to_end.demo import serve_the_demo

SETTINGS = "from django.conf import settings as s; print(s.DEBUG, s.SECRET_KEY, User.objects.count())"


def test_a_real_installation_has_its_own_key_no_debug_and_no_accounts(installation):
    installation.serve()
    key = installation.folder / "data" / "secret-key"

    assert installation.run("manage", "shell", "-c", SETTINGS).stdout.split()[-3:] == ["False", key.read_text(), "0"]
    assert (len(key.read_text()) > 50, key.stat().st_mode & 0o777) == (True, 0o600)
    assert installation.add_farmer().startswith(f"{installation.url}/accounts/password/reset/key/")
    assert re.fullmatch(r"stb_\S+\n", installation.run("token", "FARMER@example.org").stdout)
    assert "/password/reset/key/" in installation.run("user", "reset", "farmer@example.org").stdout


def test_mistakes_exit_2_with_a_message(installation):
    def refusal(*arguments):
        run = installation.run(*arguments)
        assert (run.returncode, run.stdout, "Traceback" in run.stderr) == (2, "", False)
        return run.stderr

    assert "valid email" in refusal("user", "add", "nobody", "--role", "farmer")
    assert "west-vlaanderen" in refusal("user", "add", "a@example.org", "--role", "inspector", "--area", "Namur")
    assert "no account" in refusal("token", "a@example.org")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "Cannot listen" in refusal("serve", "--port", str(taken.getsockname()[1]))
    assert "not readable text" in refusal("token", b"\xff@example.org")
    installation.environment["STALBOEK_URL"] = "stalboek.example.org"
    assert "STALBOEK_URL must" in refusal("token", "a@example.org")
    del installation.environment["STALBOEK_URL"]
    installation.environment["DATABASE_URL"] = "oracle-ish://nowhere"
    assert "DATABASE_URL" in refusal("token", "a@example.org")


def test_the_demo_has_all_three_measures_and_never_mixes_with_real_data(installation, tmp_path_factory):
    serve_the_demo(installation, tmp_path_factory)
    stables = [f"stables/{stable['id']}" for stable in installation.call("GET", "stables/")[1]["results"]]
    results = [installation.assessment(stable, datetime.now(UTC).year - 1) for stable in stables]

    assert {result["measure"] for result in results} == {"daily_grazing", "continuous_grazing", "veal_vacancy"}
    assert "0.0" not in {result["reduction_percent"] for result in results}
    assert all("made up" in farm["name"] for farm in installation.call("GET", "farms/")[1]["results"])
    assert installation.run("token", "farmer@example.org").returncode == 2
    assert installation.run("token", "farmer@example.org", "--demo").returncode == 0
