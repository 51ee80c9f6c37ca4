import argparse
import re
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

from calculations import limits
from calculations.reading.questions import OPTIONS


def parse_arguments(arguments: Sequence[str]) -> argparse.Namespace:
    if arguments and arguments[0] == "manage":
        # Django parses the rest, `--help` included.
        return argparse.Namespace(command="manage", arguments=list(arguments[1:]))

    parser = argparse.ArgumentParser(prog="stalboek", description="Prove a cattle farm's ammonia reduction.")
    parser.add_argument("--version", action="version", version=f"stalboek {version('stalboek')}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    data = argparse.ArgumentParser(add_help=False)
    data.add_argument("--demo", action="store_true", help="use the made-up demo data, kept apart from real data")

    serve = commands.add_parser("serve", parents=[data], help="run the service")
    serve.add_argument("--port", type=_port, default=8000, help="default: 8000")
    serve.add_argument(
        "--host", type=_text, default="127.0.0.1", help="the address to listen on; default: this computer only"
    )
    serve.add_argument("--workers", type=_count, metavar="N", help="serve with N gunicorn processes; needs Redis")

    calculate = commands.add_parser("calculate", help="assess calculation files, without a database")
    calculate.add_argument("cases", nargs="+", type=Path, metavar="CASE.json")
    calculate.add_argument(
        "--records", action="append", default=[], type=Path, metavar="FILE", help="add a logbook file's records"
    )
    calculate.add_argument("--skip-unreadable", action="store_true", help="leave out the rows that cannot be read")
    calculate.add_argument("--herd", type=_count, metavar="N", help="declare the herd for a day sheet without counts")
    calculate.add_argument("--sick-bay", type=int, default=0, metavar="N", help="of those; all the others went out")
    calculate.add_argument("--json", action="store_true", help="print one line of JSON per case")
    answers = calculate.add_argument_group("answers", "for a file that can mean two things; the refusal names the flag")
    for name, option in OPTIONS.items():
        answers.add_argument(f"--{name.replace('_', '-')}", choices=option.choices or None, help=option.help)
    answers.add_argument("--columns", metavar="ROLES", help="with --layout: each column's role, as in ,end,status")
    answers.add_argument("--header-row", type=int, metavar="LINE", help="the header's line, or 0 if there is none")

    estimate = commands.add_parser("estimate", help="run a model of where emission factors come from")
    estimate.add_argument("model", choices=["tan", "veal", "day-curve", "puddle", "campaign"])
    estimate.add_argument("input", type=Path, metavar="INPUT.json")
    estimate.add_argument("--json", action="store_true", help="print one line of JSON")

    verify = commands.add_parser(
        "verify",
        help="check a statement's evidence bundle, without a database",
        epilog="Exits with 0 if it holds, 1 if not, 2 if it cannot be checked, and 3 if a later release corrected it.",
    )
    verify.add_argument("bundle", type=Path, metavar="BUNDLE.zip")
    verify.add_argument(
        "--signer",
        action="append",
        default=[],
        type=_fingerprint,
        metavar="FINGERPRINT",
        help="accept only this signer",
    )
    verify.add_argument(
        "--tsa",
        action="append",
        default=[],
        type=Path,
        metavar="CERTIFICATE",
        help="trust this timestamp authority, and say what its clock bears out",
    )
    verify.add_argument("--earlier", type=Path, metavar="OLD.zip", help="check that the logbooks extend this bundle's")

    key = commands.add_parser("key", parents=[data], help="show the fingerprints of the keys that sign statements")
    key.add_argument("--replace", action="store_true", help="sign with a new self-made key from now on")

    user = commands.add_parser("user", help="add an account, reset its password, or anonymise it")
    actions = user.add_subparsers(dest="action", required=True, metavar="ACTION")
    add = actions.add_parser("add", parents=[data], help="add an account")
    add.add_argument("email", type=_text, metavar="EMAIL")
    add.add_argument("--role", required=True, choices=["farmer", "inspector", "analyst", "admin"])
    add.add_argument("--area", metavar="all|PROVINCE", help="an inspector's area; default: all")
    reset = actions.add_parser("reset", parents=[data], help="print a link for setting a new password")
    reset.add_argument("email", type=_text, metavar="EMAIL")
    reset.add_argument("--remove-second-factor", action="store_true", help="for someone who lost their phone")
    anonymise = actions.add_parser("anonymise", parents=[data], help="erase who an account was, for good")
    anonymise.add_argument("email", type=_text, metavar="EMAIL")

    token = commands.add_parser("token", parents=[data], help="print a new API token")
    token.add_argument("email", type=_text, metavar="EMAIL")
    token.add_argument("--name", type=_text, default="Command line", help="what the token is listed as")

    worker = commands.add_parser("worker", parents=[data], help="run jobs from Redis")
    worker.add_argument("--concurrency", type=_count, default=1, metavar="N", help="processes; default: 1")
    worker.add_argument("--no-sweep", action="store_true", help="leave the periodic sweep to another worker")

    commands.add_parser("beat", parents=[data], help="start the periodic jobs, for workers with --no-sweep")
    _add_upkeep(commands, data)
    commands.add_parser("manage", help="run a Django management command")
    return parser.parse_args(arguments)


def _add_upkeep(commands: "argparse._SubParsersAction[argparse.ArgumentParser]", data: argparse.ArgumentParser) -> None:
    backup = commands.add_parser("backup", parents=[data], help="write all data and keys to one file, while serving")
    backup.add_argument("file", type=Path, metavar="FILE")

    restore = commands.add_parser("restore", parents=[data], help="check a backup and restore it")
    restore.add_argument("file", type=Path, metavar="FILE")
    restore.add_argument("--overwrite", action="store_true", help="replace all data of this installation")

    commands.add_parser("check-chains", parents=[data], help="check every logbook; exits with 1 if one is broken")

    commands.add_parser("stamp", parents=[data], help="have the logbooks timestamped now, by STALBOEK_TSA_URL")

    reassess = commands.add_parser("reassess", parents=[data], help="assess a year again for every stable")
    reassess.add_argument("year", type=_year, metavar="YEAR")
    reassess.add_argument("--processes", type=_count, default=1, metavar="N", help="default: 1")

    what_if = commands.add_parser("what-if", parents=[data], help="report what another rule set would do to each farm")
    what_if.add_argument("rules", type=Path, metavar="RULES.toml", help="a file, or a version such as be-wecomv.v2")
    what_if.add_argument("year", type=_year, metavar="YEAR")


def _year(text: str) -> int:
    if not text.isdecimal() or not limits.FIRST_YEAR <= int(text) <= limits.LAST_YEAR:
        raise argparse.ArgumentTypeError(f"a year is from {limits.FIRST_YEAR} to {limits.LAST_YEAR}")
    return int(text)


def _text(text: str) -> str:
    if not text.isprintable():
        raise argparse.ArgumentTypeError("this is not readable text")
    return text


def _fingerprint(text: str) -> str:
    digits = re.sub(r"[\s:]", "", text).lower()
    if not re.fullmatch("[0-9a-f]{64}", digits):
        raise argparse.ArgumentTypeError("a fingerprint has 64 hexadecimal digits")
    return digits


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError("a port is a number from 0 to 65535")
    return int(text)


def _count(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError("expected a number from 1 up")
    return int(text)
