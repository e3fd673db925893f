"""Certified 4-edge-connected components, and the 3-cuts between them.

python examples/four_ecc.py examples/network.csv
"""

import sys

import aux3ecc

if __name__ == "__main__":
    result = aux3ecc.components(aux3ecc.read(sys.argv[1]), 4)
    for members in result.components():
        print(members)
    for cut in result.vertices[result.graph.edges[result.cut_ids]].tolist():
        print("3-cut:", ", ".join(f"{u}-{v}" for u, v in cut))
