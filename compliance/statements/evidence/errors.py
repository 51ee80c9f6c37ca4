class Unreadable(Exception):
    """The file is no bundle that this release can check: damaged, too large, foreign or too new."""


class DoesNotHold(Exception):
    """The bundle can be read, and something in it is not what it should be."""
