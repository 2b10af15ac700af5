"""Values as text for people, even with integers of over 4,300 digits, which Python refuses to print."""

import dataclasses
import math
from typing import Any

MOST_BITS_SHOWN = 3000


def shown(value: Any) -> str:
    """As `repr`, with each very long integer given by its size."""
    if isinstance(value, int) and value.bit_length() > MOST_BITS_SHOWN:
        return f"<about {'-' if value < 0 else ''}10^{math.log10(abs(value)):.2f}>"
    if type(value) is list:
        return f"[{', '.join(map(shown, value))}]"
    if type(value) is tuple:
        return f"({', '.join(map(shown, value))}{',' if len(value) == 1 else ''})"
    try:
        return repr(value)
    except ValueError:
        return f"<a {type(value).__name__} with a very long integer>"


class Result:
    """A base for the dataclasses whose fields may hold very long integers. They must say `repr=False`."""

    def __repr__(self: Any) -> str:
        fields = (f"{field.name}={shown(getattr(self, field.name))}" for field in dataclasses.fields(self))
        return f"{type(self).__name__}({', '.join(fields)})"
