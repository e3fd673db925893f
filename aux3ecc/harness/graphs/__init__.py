"""The graphs that the gate tests with. Nothing here runs the program under test.

    sweep           every small connected multigraph
    planting        random graphs whose answer is known by construction
    features        graphs of a given size and density, with bridges, 2-cuts and so on attached
    shapes          paths, ladders, wheels and other families, at any size
    edits           new graphs from old: rename, shuffle, delete, contract, combine
    rules           which graphs the program under test accepts

`aux3ecc.harness.stages` decides which of these graphs are sent, and in what order.
"""
