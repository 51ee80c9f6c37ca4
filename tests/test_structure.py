"""What import-linter cannot see: who knows the measures by name, and which app's templates use which."""

import ast
import re
import tomllib
from pathlib import Path

import pytest

from calculations import rulesets
from calculations.measures import MEASURES
from calculations.measures.definition import MeasureRules
from calculations.vocabulary import Measure
from calculations.wording import labels
from compliance.web.help import QUESTIONS

ROOT = Path(__file__).parents[1]
TEMPLATES = sorted((ROOT / "templates").rglob("*.*"))
CONTRACTS = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]["contracts"]
HIGHEST_FIRST = next(contract["layers"] for contract in CONTRACTS if contract["type"] == "layers")

PACKAGES = {path.parent.name for path in (ROOT / "calculations/measures").glob("*/__init__.py")}
MAY_NAME_A_MEASURE = (
    *(f"calculations/measures/{package}/" for package in PACKAGES),
    "calculations/measures/__init__.py",
    "calculations/vocabulary.py",
)
# Made-up enrolments name their measure as data.
EXAMPLES = ("compliance/demo/", "compliance/logbook/api.py")
CODES = {measure.value for measure in Measure}


def rule_classes(base=MeasureRules):
    return {name for one in base.__subclasses__() for name in (one.__name__, *rule_classes(one))}


def knowledge_of_measures(source, *, may_have_examples=False):
    """Each place where Python code could tell one measure from another, other than by asking it."""
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Attribute(value=ast.Name(id="Measure")):
                yield ast.unparse(node)
            case ast.ImportFrom(module=module, names=names) if module and module.startswith("calculations.measures"):
                yield from PACKAGES & {*module.split("."), *(one.name for one in names)}
            case ast.Call(func=ast.Name(id="isinstance")) | ast.MatchClass():
                yield from rule_classes() & set(re.findall(r"\w+", ast.unparse(node)))
            case ast.Compare() | ast.MatchValue() if CODES & set(re.findall(r"'(\w+)'", text := ast.unparse(node))):
                yield from [text] * ("measure" in text or "'none'" not in text)
            case ast.Constant(value=str(value)) if value in CODES - {"none"} and not may_have_examples:
                yield value


def knowledge_on_a_page(source):
    names = "|".join(CODES - {"none"})
    return re.findall(rf"\b(?:{names})\b|(?<!for )measure\b\S* +(?:[=!]==?|in|not in) .*", source)


def test_nothing_outside_a_measures_package_and_the_registry_branches_on_the_measure():
    found = {}
    for path in (path for folder in ("calculations", "compliance") for path in (ROOT / folder).rglob("*.py")):
        if not (name := path.relative_to(ROOT).as_posix()).startswith(MAY_NAME_A_MEASURE):
            found[name] = list(knowledge_of_measures(path.read_text(), may_have_examples=name.startswith(EXAMPLES)))
    for path in (*TEMPLATES, *(ROOT / "compliance/static").rglob("*.js")):
        found[path.relative_to(ROOT).as_posix()] = knowledge_on_a_page(path.read_text())

    assert {name: places for name, places in found.items() if places} == {}


@pytest.mark.parametrize(
    "source",
    [
        "if enrolment.measure == Measure.NONE: pass",
        "hours = result['measure'] != 'none'",
        "texts = {'veal_vacancy': 1}",
        "isinstance(rules, schema.DailyGrazingRules)",
        "from calculations.measures import daily_grazing",
        "match rules:\n case HourThresholdRules(): pass",
    ],
)
def test_each_way_of_branching_is_noticed(source):
    assert list(knowledge_of_measures(source))
    assert knowledge_on_a_page('{% if enrolment.details.measure != "none" %}')


def test_every_measure_is_registered_and_every_rule_set_words_its_readings():
    assert (set(MEASURES), len(PACKAGES)) == (set(Measure), len(MEASURES))
    for rules_id, versions in rulesets.versions().items():
        assert {code for one in versions for code in rulesets.load(rules_id, one).readings} <= set(labels.READINGS)


def app_of(template_name):
    folder = template_name.partition("/")[0]
    return {"account": "accounts", "allauth": "accounts"}.get(folder, folder if folder in HIGHEST_FIRST else "web")


@pytest.mark.parametrize("path", TEMPLATES, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_a_template_uses_no_tag_or_partial_of_a_higher_app(path):
    source, own = path.read_text(), app_of(path.relative_to(ROOT / "templates").as_posix())
    libraries = {library for loaded in re.findall(r"{% load (.*?) %}", source) for library in loaded.split()}
    used = {
        one.parts[-3] for library in libraries for one in (ROOT / "compliance").glob(f"*/templatetags/{library}.py")
    }
    used |= set(map(app_of, re.findall(r"""{% (?:include|extends) ["'](.*?)["']""", source)))

    assert used <= set(HIGHEST_FIRST[HIGHEST_FIRST.index(own) :])


def test_every_slot_is_filled_and_everything_that_fills_one_has_its_slot():
    slots = {name for path in TEMPLATES for name in re.findall(r'{% slot "(\w+)"', path.read_text())}

    assert slots == {path.stem for path in TEMPLATES if path.parent.name == "slots"}


def test_colours_are_named_in_the_tokens_alone():
    sheets = set((ROOT / "compliance/static/stalboek").glob("*.css"))
    with_colours = {path.name for path in sheets if re.search(r"#[0-9a-f]{3,8}\b|rgb\(|hsl\(", path.read_text())}

    # The API's page is Swagger UI's, and loads none of the others.
    assert with_colours == {"tokens.css", "api-docs.css"}


def test_every_question_of_the_help_page_is_also_asked_where_it_arises():
    asked = {code for path in TEMPLATES for code in re.findall(r'{% question "(\w+)"', path.read_text())}

    assert asked == set(QUESTIONS)
