"""The rule sets: one TOML file per version, named `ID.vN.toml`. A released file never changes."""

import tomllib
from decimal import Decimal
from functools import cache
from importlib.resources import files

from calculations.messages import gettext_noop, refusal
from calculations.rulesets.schema import RuleSet

__all__ = ["DEFAULT", "RuleSet", "ids", "load", "source", "versions"]

DEFAULT = "be-wecomv"


@cache
def versions() -> dict[str, list[int]]:
    found: dict[str, list[int]] = {}
    for file in files(__name__).iterdir():
        if file.name.endswith(".toml"):
            rules_id, _, version = file.name.removesuffix(".toml").rpartition(".v")
            found.setdefault(rules_id, []).append(int(version))
    return found


def ids() -> list[str]:
    return sorted(versions(), key=lambda rules_id: (rules_id != DEFAULT, rules_id))


@cache
def load(rules_id: str, version: int | None = None) -> RuleSet:
    """Return one version of a rule set, by default its latest."""
    # Here and not at the top: the measures parse their own rules, and they import this package.
    from calculations.rulesets.parsing import parse_rule_set

    if version is None:
        return load(rules_id, max(versions()[rules_id]))
    if version not in versions()[rules_id]:
        template = gettext_noop("This release knows no version %(version)s of %(rules)s.")
        raise refusal(template, "rules_version", version=version, rules=rules_id)
    return parse_rule_set(tomllib.loads(source(rules_id, version), parse_float=Decimal))


def source(rules_id: str, version: int) -> str:
    return files(__name__).joinpath(f"{rules_id}.v{version}.toml").read_text(encoding="utf-8")
