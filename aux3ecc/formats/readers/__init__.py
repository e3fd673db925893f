"""The formats that are not tables. A reader takes a `Source` and `Options`, and returns `Parsed`.

`aux3ecc.formats.detection` lists the readers. A certificate names its graph by the order of the
vertices and edges, so no reader may ever change that order.
"""
