"""The members of a bundle."""

FORMAT_NAME = "stalboek-evidence-bundle"
FORMATS = (1, 2)
"""Format 2 adds the judgement against the permit, what was logged in time, and timestamps."""

REFERRAL, INDEX = "stalboek-referral", "index.pdf"
"""A referred case is sealed as a bundle is."""

MANIFEST = "manifest.json"
SIGNATURE = "manifest.sig"
SIGNER = "signer.pem"
STATEMENT = "statement.json"
PDF = "statement.pdf"
PERMIT = "permit.pdf"
OWN_MEMBER = ("enrolment", "result")
"""The parts of a stable that stand in a file of their own, and not in the statement's."""


def entries_of(stable_id: str) -> str:
    return f"stables/{stable_id}/entries.jsonl"


def part_of(stable_id: str, name: str) -> str:
    return f"stables/{stable_id}/{name}.json"


def token_of(root: str) -> str:
    return f"stamps/{root}.tst"


def rule_set(rules_id: str, version: int) -> str:
    return f"rules/{rules_id}.v{version}.toml"


def pdf_keyword(statement_sha256: str) -> str:
    """Ties a PDF to the data that it was made from."""
    return f"statement-sha256:{statement_sha256}"
