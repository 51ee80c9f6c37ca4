"""JSON with exact numbers and bounded depth, for files and request bodies alike."""

import json
from collections import Counter
from decimal import Decimal, InvalidOperation
from itertools import chain
from typing import Any

from calculations import limits
from calculations.messages import InvalidInput, gettext_noop, quoted, refusal

TOO_DEEP = gettext_noop("The JSON is nested more than %(limit)s levels deep.")
CONTAINERS = {dict, list}


def load_json(text: str) -> object:
    try:
        data = json.loads(text, parse_float=Decimal, parse_constant=_refuse_constant, object_pairs_hook=_as_object)
    except json.JSONDecodeError as error:
        template = gettext_noop("This is not valid JSON, at line %(line)s, column %(column)s: %(reason)s.")
        raise refusal(template, line=error.lineno, column=error.colno, reason=error.msg) from None
    except RecursionError:
        raise refusal(TOO_DEEP, limit=limits.MAX_NESTING) from None
    except InvalidInput:
        raise
    except (ValueError, InvalidOperation):
        raise refusal(gettext_noop("The JSON holds a number that is too large.")) from None
    _check_depth(data)
    return data


def _refuse_constant(name: str) -> None:
    raise refusal(gettext_noop("Expected a number, not %(value)s."), value=quoted(name))


def _as_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(fields := dict(pairs)) < len(pairs):
        [(name, _count)] = Counter(name for name, _value in pairs).most_common(1)
        raise refusal(gettext_noop("The field %(name)s occurs twice."), name=quoted(name))
    return fields


def _check_depth(data: object) -> None:
    level: list[Any] = [data]
    for _ in range(limits.MAX_NESTING + 1):
        containers = [item.values() if type(item) is dict else item for item in level if type(item) in CONTAINERS]
        if not containers:
            return
        level = list(chain.from_iterable(containers))
    raise refusal(TOO_DEEP, limit=limits.MAX_NESTING)
