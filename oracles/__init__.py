"""Independent judges of a claimed answer. They import nothing of the engine.

`oracles.panel.judge` runs every one that can afford the graph. Imports among them are
relative, because aux3ecc loads this folder under a name of its own.
"""
