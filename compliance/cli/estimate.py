"""`stalboek estimate`: run one of the models, with no database and no Django."""

import argparse
import json
from collections.abc import Iterator
from typing import Any

from calculations.models import estimate
from calculations.reading import read_json
from compliance.cli.files import blaming, content_of


def run(options: argparse.Namespace) -> None:
    with blaming(options.input):
        result = estimate(options.model, read_json(content_of(options.input)))
    print(json.dumps(result) if options.json else "\n".join(_lines(result)))


def _lines(data: dict[str, Any], indent: str = "") -> Iterator[str]:
    for name, value in data.items():
        if value in (None, "", [], {}):
            continue
        if isinstance(value, dict):
            yield from (f"{indent}{name}:", *_lines(value, f"{indent}  "))
        elif isinstance(value, list) and isinstance(value[0], dict):
            yield from _lines({f"{name} {number}": item for number, item in enumerate(value, start=1)}, indent)
        elif isinstance(value, list) and isinstance(value[0], str):
            yield from (f"{indent}{name}:", *(f"{indent}  {item}" for item in value))
        else:
            items = value if isinstance(value, list) else [value]
            shown = (f"{item:.3f}" if isinstance(item, float) else str(item) for item in items)
            yield f"{indent}{name}: {' '.join(shown)}"
