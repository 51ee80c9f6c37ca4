"""The `stalboek` command. Each subcommand is imported only when it runs, so that `calculate` needs no Django."""

import os
import sys
from collections.abc import Sequence
from importlib import import_module
from io import TextIOWrapper

from compliance.cli.arguments import parse_arguments
from compliance.cli.errors import UsageError


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, TextIOWrapper):
        # A terminal that lacks "×" should still get its report, and a pipe its start-up lines at once.
        sys.stdout.reconfigure(errors="replace", line_buffering=True)
    options = parse_arguments(sys.argv[1:] if arguments is None else arguments)
    try:
        return import_module(f"compliance.cli.{options.command.replace('-', '_')}").run(options) or 0
    except UsageError as error:
        print(error, file=sys.stderr)
        return 2
    except BrokenPipeError:
        # The reader has had enough, as `head` does. Python would fail again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except KeyboardInterrupt:
        return 130
