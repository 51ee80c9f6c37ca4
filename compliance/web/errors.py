from calculations.messages import InvalidInput


class Conflict(InvalidInput):
    """Input that is sound in itself, but clashes with what is stored."""


class Forbidden(InvalidInput):
    """Input with a value that is not this sender's to set."""


class Busy(InvalidInput):
    """Input that will be taken if it is sent again in a moment."""
