"""`stalboek key`: the fingerprints that an operator publishes, so that others can pin the signer."""

import argparse

from django.conf import settings

from compliance.cli.errors import UsageError
from compliance.cli.startup import signing_key, start


def run(options: argparse.Namespace) -> None:
    start(demo=options.demo)
    from compliance.statements import keys, selectors

    if options.replace and settings.SIGNING_KEY_FILE:
        raise UsageError("The key is the file in STALBOEK_SIGNING_KEY. Put another key there to replace it.")
    if options.replace:
        keys.replace_self_made_key()
    current = signing_key().fingerprint
    print(f"{current}  signs from now on, for the data in {settings.DATA_FOLDER}")
    for use in selectors.key_uses():
        print(f"{use['signer']}  signed from {use['first']:%Y-%m-%d} to {use['last']:%Y-%m-%d}")
