"""`stalboek user`: accounts, with no mail server and no other account needed."""

import argparse
import sys
from getpass import getpass
from typing import TYPE_CHECKING

from django.core.exceptions import ValidationError

from compliance.cli.errors import UsageError
from compliance.cli.startup import start
from compliance.web.links import public_url

if TYPE_CHECKING:
    from compliance.accounts.models import User


def run(options: argparse.Namespace) -> None:
    start(demo=options.demo)
    {"add": _add, "reset": _reset, "anonymise": _anonymise}[options.action](options)


def find_user(email: str, *, even_if_inactive: bool = False) -> "User":
    from compliance.accounts.models import User

    if user := User.objects.filter(email=email.strip().lower()).first():
        if user.is_active or even_if_inactive:
            return user
        raise UsageError(f"The account {email} may not sign in. An admin can change that.")
    raise UsageError(f"There is no account {email}.")


def _add(options: argparse.Namespace) -> None:
    from compliance.accounts.models import ALL_PROVINCES, Role
    from compliance.accounts.provinces import Province, province_code
    from compliance.accounts.services import create_user

    area = province_code(options.area or (ALL_PROVINCES if options.role == Role.INSPECTOR else ""))
    if area not in ("", ALL_PROVINCES, *Province.values):
        raise UsageError(f"area: choose {ALL_PROVINCES} or one of {', '.join(Province.values)}.")
    password = _ask_password() if sys.stdin.isatty() and sys.stdout.isatty() else None
    try:
        user = create_user(email=options.email, role=options.role, area=area, password=password)
    except ValidationError as error:
        raise UsageError.from_validation(error) from None
    print(f"Added {user.email} as {user.role}{f' for the area {area}' if area else ''}.")
    if password is None:
        _print_link(user)


def _reset(options: argparse.Namespace) -> None:
    from compliance.accounts.services import remove_second_factor

    user = find_user(options.email)
    if options.remove_second_factor:
        remove_second_factor(user=user)
    _print_link(user)


def _anonymise(options: argparse.Namespace) -> None:
    from compliance.operations.anonymising import anonymise

    anonymise(user := find_user(options.email, even_if_inactive=True))
    print(f"The account is now known as {user} only.")


def _ask_password() -> str | None:
    password = getpass("Password (leave empty to get a link instead): ")
    if password and password != getpass("Password again: "):
        raise UsageError("The passwords differ.")
    return password or None


def _print_link(user: "User") -> None:
    from compliance.accounts.selectors import password_path

    print(f"Set a password within three days at:\n{public_url()}{password_path(user)}")
