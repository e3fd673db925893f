"""4-edge-connected components: find the 3-cuts of the auxiliary subgraphs, and prove the result."""
