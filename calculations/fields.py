"""Readers that turn loose values into checked ones, or raise `InvalidInput`."""

import re
from collections.abc import Callable, Container, Iterable, Mapping
from decimal import Decimal
from typing import Any, TypeVar

from calculations import limits
from calculations.messages import InvalidInput, Message, gettext_noop, quoted, refusal, shortened

T = TypeVar("T")
Code = TypeVar("Code", bound=str)
Reader = Callable[[object], T]

REQUIRED = gettext_noop("This field is required.")
UNKNOWN_FIELD = gettext_noop("Unknown field. Expected: %(known)s.")
NUMBER = re.compile(r"[-+]?([0-9]{1,30}([.,][0-9]{0,30})?|[.,][0-9]{1,30})([eE][-+]?[0-9]{1,2})?")
THOUSANDS = re.compile(r"[.,]000\s*$")
UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


def is_blank(value: object) -> bool:
    return value is None or value == ""


def as_mapping(data: object) -> Mapping[str, object]:
    if not isinstance(data, dict) and not isinstance(data, Mapping):  # The first is far quicker to ask.
        raise refusal(gettext_noop("Expected an object with named fields."))
    return data


class Form:
    """An object's fields with their readers, set up once for reading many."""

    def __init__(
        self,
        *,
        required: Mapping[str, Reader[Any]],
        optional: Mapping[str, Reader[Any]],
        may_be_blank: Container[str] = (),
    ) -> None:
        self._required, self._readers, self._may_be_blank = (
            dict.fromkeys(required),
            {**required, **optional},
            may_be_blank,
        )

    def read(self, given: Mapping[str, object]) -> dict[str, Any]:
        """Report all problems at once. Blank optional fields are left out."""
        values, problems = {}, []
        for name, value in given.items():
            if (read := self._readers.get(name)) is None:
                if not (name in self._may_be_blank and is_blank(value)):
                    problems.append(Message((shortened(name),), UNKNOWN_FIELD, {"known": ", ".join(self._readers)}))
                if len(problems) >= limits.MAX_PROBLEMS:
                    break
            elif value is not None and value != "":
                try:
                    values[name] = read(value)
                except InvalidInput as error:
                    problems += error.under(name)
        if problems or not values.keys() >= self._required.keys():
            missing = [Message((name,), REQUIRED) for name in self._required if is_blank(given.get(name))]
            raise InvalidInput([*missing, *problems])
        return values


def read_fields(
    data: object, *, required: Mapping[str, Reader[Any]], optional: Mapping[str, Reader[Any]]
) -> dict[str, Any]:
    return Form(required=required, optional=optional).read(as_mapping(data))


def list_of(read: Reader[T], *, longest: int) -> Reader[list[T]]:
    def read_list(value: object) -> list[T]:
        if not isinstance(value, list | tuple):
            raise refusal(gettext_noop("Expected a list."))
        if len(value) > longest:
            raise refusal(gettext_noop("At most %(limit)s items, not %(count)s."), limit=longest, count=len(value))
        items = []
        problems: list[Message] = []
        for index, item in enumerate(value):
            try:
                items.append(read(item))
            except InvalidInput as error:
                problems += error.under(index)
                if len(problems) >= limits.MAX_PROBLEMS:
                    break
        if problems:
            raise InvalidInput(problems)
        return items

    return read_list


def one_of(codes: Iterable[Code]) -> Reader[Code]:
    known = {str(code): code for code in codes}

    def read_code(value: object) -> Code:
        if isinstance(value, str) and value in known:
            return known[value]
        raise refusal(gettext_noop("%(value)s is not one of: %(known)s."), value=quoted(value), known=", ".join(known))

    return read_code


def number(lowest: int, highest: int) -> Reader[Decimal]:
    def read_number(value: object) -> Decimal:
        amount = as_decimal(value)
        if not lowest <= amount <= highest:
            raise refusal(
                gettext_noop("Must be from %(lowest)s to %(highest)s, not %(value)s."),
                lowest=lowest,
                highest=highest,
                value=quoted(amount),
            )
        if -int(amount.as_tuple().exponent) > limits.MAX_DECIMALS:
            raise refusal(gettext_noop("At most %(limit)s decimals."), limit=limits.MAX_DECIMALS)
        return amount if amount else Decimal(0)

    return read_number


def whole_number(lowest: int, highest: int) -> Reader[int]:
    read_number = number(lowest, highest)

    def read_whole_number(value: object) -> int:
        amount = read_number(value)
        # "1.000" is a thousand to one reader and one to another.
        if amount != int(amount) or (isinstance(value, str) and THOUSANDS.search(value)):
            raise refusal(gettext_noop("Expected a whole number, not %(value)s."), value=quoted(value))
        return int(amount)

    return read_whole_number


def text(longest: int) -> Reader[str]:
    def read_text(value: object) -> str:
        if not isinstance(value, str):
            raise refusal(gettext_noop("Expected text."))
        if len(value) > longest:
            raise refusal(gettext_noop("At most %(limit)s characters."), limit=longest)
        if UNSTORABLE.search(value):
            raise refusal(gettext_noop("The text holds a character that cannot be stored."))
        return value

    return read_text


def as_decimal(value: object) -> Decimal:
    amount = None
    if isinstance(value, str) and NUMBER.fullmatch(value.strip()):
        amount = Decimal(value.replace(",", "."))
    elif isinstance(value, float):
        # The shortest text of a float is the number that its writer meant.
        amount = Decimal(str(value))
    elif isinstance(value, int | Decimal) and not isinstance(value, bool):
        amount = Decimal(value)
    if amount is None or not amount.is_finite():
        raise refusal(gettext_noop("Expected a number, not %(value)s."), value=quoted(value))
    return amount
