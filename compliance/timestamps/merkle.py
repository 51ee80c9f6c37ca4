"""The Merkle tree of RFC 6962, section 2.1. Free of Django, so that a bundle's checker goes the same way."""

from collections.abc import Sequence
from hashlib import sha256


def leaf(stable_id: object, length: int, head: str) -> bytes:
    return f"{stable_id} {length} {head}".encode()


def tree(leaves: Sequence[bytes]) -> tuple[bytes, list[list[bytes]]]:
    """Return the root, and each leaf's audit path from the bottom up."""
    if len(leaves) == 1:
        return _hash_leaf(leaves[0]), [[]]
    split = _split(len(leaves))
    (left, left_paths), (right, right_paths) = tree(leaves[:split]), tree(leaves[split:])
    for paths, sibling in ((left_paths, right), (right_paths, left)):
        for path in paths:
            path.append(sibling)
    return _hash_node(left, right), left_paths + right_paths


def root_from(data: bytes, index: int, size: int, path: Sequence[bytes]) -> bytes | None:
    """Return the root that an audit path leads to, or nothing if it does not fit a tree of that size."""
    if not 0 <= index < size or (size == 1) != (not path):
        return None
    if size == 1:
        return _hash_leaf(data)
    split = _split(size)
    if index < split:
        below = root_from(data, index, split, path[:-1])
        return below and _hash_node(below, path[-1])
    below = root_from(data, index - split, size - split, path[:-1])
    return below and _hash_node(path[-1], below)


def _split(size: int) -> int:
    """Return the largest power of two below the size."""
    return 1 << (size - 1).bit_length() - 1


def _hash_leaf(data: bytes) -> bytes:
    return sha256(b"\x00" + data).digest()


def _hash_node(left: bytes, right: bytes) -> bytes:
    return sha256(b"\x01" + left + right).digest()
