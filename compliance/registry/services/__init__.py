from compliance.registry.services.farms import (
    change_farm,
    create_farm,
    create_stable,
    lock_farm,
    lock_stable,
    update_farm,
    update_stable,
)
from compliance.registry.services.people import accept_invitation, cancel_invitation, invite, remove_member

__all__ = [
    "accept_invitation",
    "cancel_invitation",
    "change_farm",
    "create_farm",
    "create_stable",
    "invite",
    "lock_farm",
    "lock_stable",
    "remove_member",
    "update_farm",
    "update_stable",
]
