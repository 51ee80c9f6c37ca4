"""The demo takes long to fill, so one process does that for the whole run and the others copy its data."""

import os
import re
import shutil

from filelock import FileLock

from tests.end_to_end.installation import Installation, eventually
from tests.farm import PASSWORD

ADD_FARMERS = f"""
from django.contrib.auth.hashers import make_password
from compliance.accounts.services import issue_token
password = make_password("{PASSWORD}")
for number in range(60):
    user = User.objects.create(email=f"farmer{{number}}@example.org", password=password)
    print(user.email, issue_token(user=user, name="Test"))
"""


def serve_the_demo(installation, tmp_path_factory):
    """Start it with the demo farmer's token, and return the addresses and tokens of sixty farmers without a farm."""
    own = tmp_path_factory.getbasetemp()
    filled = (own.parent if "PYTEST_XDIST_WORKER" in os.environ else own) / "demo"
    with FileLock(f"{filled}.lock"):
        if not (filled / "farmers").exists():
            _fill(filled)
    shutil.copytree(filled / "data", installation.folder / "data", dirs_exist_ok=True)
    _serve(installation)
    return [line.split() for line in (filled / "farmers").read_text().splitlines()]


def _fill(folder):
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    with Installation(folder, embedded=True, STALBOEK_DEMO="1") as installation:
        _serve(installation)
        farmers = installation.run("manage", "shell", "--verbosity", "0", "-c", ADD_FARMERS).stdout
        for statement in installation.call("GET", "statements/")[1]["results"]:
            installation.statement(statement["id"])
    assert "Traceback" not in installation.log
    (folder / "farmers").write_text(farmers)


def _serve(installation):
    installation.serve("--demo")
    installation.token = eventually(lambda: re.search(r"token is (\S+)", installation.log))[1]
