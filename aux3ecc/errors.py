"""The exceptions that aux3ecc raises."""


class InputError(ValueError):
    """A graph, a file or an option cannot be used. The message names the cause.

    The command line exits with 2.
    """


class InternalError(RuntimeError):
    """One of aux3ecc's own checks failed, so it gives no answer. This is always a bug in aux3ecc.

    The command line exits with 3.
    """
