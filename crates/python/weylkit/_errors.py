"""The exceptions. Their messages and exit codes are those of the `weyl` command."""


class WeylError(Exception):
    """The base of all errors that weylkit raises."""

    exit_code = 1


class InputError(WeylError, ValueError):
    """The input is malformed, or makes no sense for the request."""

    exit_code = 2


class HypothesisError(WeylError, ValueError):
    """The input is well formed, but a hypothesis of the method does not hold."""

    exit_code = 2


class LimitError(WeylError):
    """A limit on size, time or memory was reached."""

    exit_code = 3


class TimeLimitError(LimitError, TimeoutError):
    """The `timeout` has passed."""


class MemoryLimitError(LimitError, MemoryError):
    """The process holds more than `max_memory`, or would."""


class InternalError(WeylError):
    """A result failed its own check, so it is withheld. This is a bug in weylkit."""
