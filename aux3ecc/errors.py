"""The two ways in which a call can fail, and the one in which it can doubt its input."""


class InputError(ValueError):
    """A graph, file or option is unusable. The message names the cause. Exit code 2."""


class InternalError(RuntimeError):
    """aux3ecc caught itself being wrong, and gives no answer. Exit code 3."""


class InputWarning(UserWarning):
    """The input was read in one way, and may mean another. The message names the option."""
