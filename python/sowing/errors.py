"""The exceptions. Bad input is a `ValueError`, and a limit is not."""


class InputError(ValueError):
    """A shape, board, number or other argument makes no sense."""


class InputTypeError(InputError, TypeError):
    """An argument is of the wrong type, such as a float for a number of stones."""


class InfiniteGameError(InputError):
    """The answer is infinite, and no `max_stones` was given."""


class LimitError(Exception):
    """The work stopped at a limit, so nothing is known about the answer."""


class MemoryLimitError(LimitError, MemoryError):
    """The work needed more than `max_memory`, or than the system has."""


class TimeLimitError(LimitError):
    """The work took longer than `timeout`."""


class DisagreementError(RuntimeError):
    """Two methods gave different answers, so one of them has a fault."""
