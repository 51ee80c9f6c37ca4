import re
from hashlib import sha256
from importlib.resources import files
from pathlib import Path

import pytest

from calculations import rulesets
from calculations.wording import labels
from calculations.wording.findings import MESSAGES

RELEASED = {
    "be-pas-2018.v1.toml": "f9cca879f9afae141b363b1705d3048988087f49b14cf8c9e91ff86764cadf3f",
    "be-wecomv.v1.toml": "368e5b9a1da688f54cc2d597c06fbfcc5e75165fb594f3130760d649ff914b16",
    "nl-rav-2015.v1.toml": "7b002ec468cd8c9fc2bfd92069fbafd5978ee2f62a701e82fe49b700eea0c1c0",
    "be-pas-2018.v2.toml": "6d92d1000d643bb1c24e5b30e0334233383d4f6b2e8ba05789d1fcd095f63a44",
    "be-wecomv.v2.toml": "7356784fbd6b6bc793b201efc540afbdcd761f2ba9d0adc0762859f11469ae8a",
    "nl-rav-2015.v2.toml": "c35804f3a83d23361180a8df05c5a4c1038d640cf4cec7639a8af52b6dca1ca7",
}
MANUAL = Path(__file__).parents[2] / "docs" / "rules.md"


def test_a_released_rule_set_never_changes():
    """To change a figure, add the next version beside the old one, and add its hash here."""
    found = {file.name: file for file in files(rulesets).iterdir() if file.name.endswith(".toml")}

    assert {name: sha256(file.read_text("utf-8").encode()).hexdigest() for name, file in found.items()} == RELEASED


@pytest.mark.parametrize("name", RELEASED)
def test_a_file_holds_the_version_that_its_name_says(name):
    rules_id, version = name.removesuffix(".toml").split(".v")
    rules = rulesets.load(rules_id, int(version))

    assert (rules.id, rules.version) == (rules_id, int(version))
    assert rules.id in labels.RULE_SETS
    assert set(rules.caveats) <= set(labels.CAVEATS)


def test_each_reading_has_a_label_and_a_paragraph_in_the_manual():
    readings = {reading for rules_id in rulesets.ids() for reading in rulesets.load(rules_id).readings}

    assert readings == set(labels.READINGS)
    assert readings == set(re.findall(r"^\*\*`([a-z-]+)`\.\*\* ", MANUAL.read_text("utf-8"), re.MULTILINE))


def test_each_finding_is_in_the_manual():
    assert [code for code in MESSAGES if f"`{code}`" not in MANUAL.read_text("utf-8")] == []
