import os
import shutil

import pytest


def required_tool(name, purpose):
    """The tool's path. Without it the test is skipped, except in CI."""
    if path := shutil.which(name):
        return path
    return (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"{purpose} need {name} on the PATH")
