class UsageError(Exception):
    """Something that the user can put right. The command prints it and exits with 2."""
