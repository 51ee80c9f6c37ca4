from typing import TYPE_CHECKING, Self

if TYPE_CHECKING:
    from django.core.exceptions import ValidationError


class UsageError(Exception):
    """Something that the user can put right. The command prints it and exits with 2."""

    @classmethod
    def from_validation(cls, error: "ValidationError") -> Self:
        if not hasattr(error, "error_dict"):
            return cls("\n".join(error.messages))
        return cls("\n".join(f"{field}: {' '.join(messages)}" for field, messages in error.message_dict.items()))
