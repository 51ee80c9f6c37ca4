"""`stalboek manage`: Django's own commands."""

import argparse

from django.core.management import execute_from_command_line

from compliance.cli.startup import configure


def run(options: argparse.Namespace) -> None:
    configure()
    execute_from_command_line(["stalboek manage", *options.arguments])
