"""A result as text for a terminal."""

from collections import Counter
from collections.abc import Iterator
from datetime import date, timedelta

from calculations.result import Finding, Result
from calculations.wording import ENGLISH, labels
from calculations.wording.steps import step_value

say = ENGLISH.say


def report(name: str, result: Result) -> str:
    sections = {
        "The sum": list(_steps(result)),
        "Days": [f"{count:>3}  {say(labels.VERDICTS[verdict])}" for verdict, count in _verdicts(result).items()],
        "Findings": list(_findings(result["findings"])),
        "Our readings that mattered": [
            f"{say(labels.READINGS[reading])} [{reading}]" for reading in result["readings"]
        ],
    }
    lines = [
        f"{name}: {say(labels.MEASURES[result['measure']])} in {result['year']}, "
        f"under {result['rules']} version {result['rules_version']}",
        f"Reduction earned: {result['reduction_percent']}%, "
        f"or {result['avoided_kg']} kg of {result['baseline_kg']} kg NH3",
    ]
    for title, content in sections.items():
        if content:
            lines += ["", title, *(f"  {line}" for line in content)]
    return "\n".join([*lines, "", *(say(labels.CAVEATS[caveat]) for caveat in result["caveats"]), ""])


def _steps(result: Result) -> Iterator[str]:
    for step in result["steps"]:
        yield f"{step['label']}: {step['sum']} = {step_value(step, ENGLISH)}"
        yield from (f"    {source['document']}, {source['where']}" for source in step["sources"])


def _verdicts(result: Result) -> dict[str, int]:
    counts = Counter(day["verdict"] for day in result["days"])
    return {verdict: counts[verdict] for verdict in labels.VERDICTS if counts[verdict]}


def _findings(findings: list[Finding]) -> Iterator[str]:
    """Yield one line per finding, or per run of days with the same one."""
    runs: list[Finding] = []
    latest: dict[str, Finding] = {}
    for finding in findings:
        run = latest.get(finding["message"])
        day_before = (date.fromisoformat(finding["date"]) - timedelta(days=1)).isoformat()
        if run and run["until"] == day_before:
            run["until"] = finding["until"]
        else:
            runs.append(finding.copy())
            latest[finding["message"]] = runs[-1]
    for run in runs:
        first, last = run["date"], run["until"]
        when = "The year" if last is None else first if last == first else f"{first} to {last}"
        yield f"{when}: {run['message']} [{run['code']}]"
