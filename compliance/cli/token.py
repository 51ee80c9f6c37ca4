"""`stalboek token`: prints a new API token and nothing else, for use in scripts."""

import argparse

from django.core.exceptions import ValidationError

from compliance.cli.errors import UsageError
from compliance.cli.startup import start
from compliance.cli.user import find_user


def run(options: argparse.Namespace) -> None:
    start(demo=options.demo)
    from compliance.accounts.services import issue_token

    try:
        print(issue_token(user=find_user(options.email), name=options.name))
    except ValidationError as error:
        raise UsageError.from_validation(error) from None
