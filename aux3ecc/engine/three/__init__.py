"""The 3-edge-connected components.

kernel.py is Tsin's algorithm, and search.py runs it. prover.py completes the certificate that the
checker needs.
"""
