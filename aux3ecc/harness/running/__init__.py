"""How to run a target on a graph, and judge its output. Nothing here chooses the graph."""
