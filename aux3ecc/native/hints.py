"""What a kernel may use to warm the cache. Interpreted, it does nothing."""

COMPILED = False  # compiled kernels see True


def prefetch(array: object, row: int) -> None:
    """Hint that `array[row]` is needed soon. Any row is safe; only compiled code acts on it."""
