"""Against the roots that Certificate Transparency's implementations test RFC 6962 with."""

import pytest

from compliance.timestamps.merkle import root_from, tree

LEAVES = ["", "00", "10", "2021", "3031", "40414243", "5051525354555657", "606162636465666768696a6b6c6d6e6f"]
ROOTS = {
    1: "6e340b9cffb37a989ca544e6bb780a2c78901d3fb33738768511a30617afa01d",
    3: "aeb6bcfe274b70a14fb067a5e5578264db0fa9b51af5e0ba159158f329e06e77",
    5: "4e3bbb1f7b478dcfe71fb631631519a3bca12c9aefca1612bfce4c13a86264d4",
    7: "ddb89be403809e325750d3d263cd78929c2942b7942a34b77e122c9594a74c8c",
    8: "5dc9da79a70659a9ad559cb701ded9a2ab9d823aad2f4960cfe370eff4604328",
}


@pytest.mark.parametrize("size", ROOTS)
def test_each_leaf_leads_to_the_root_from_its_own_place_alone(size):
    leaves = list(map(bytes.fromhex, LEAVES[:size]))
    root, paths = tree(leaves)

    assert root.hex() == ROOTS[size]
    for index, (leaf, path) in enumerate(zip(leaves, paths, strict=True)):
        assert [place for place in range(-1, size + 1) if root_from(leaf, place, size, path) == root] == [index]
        assert root not in (root_from(leaf + b"!", index, size, path), root_from(leaf, index, size, [*path, root]))
