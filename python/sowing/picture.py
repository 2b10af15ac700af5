"""Pictures that show themselves in a notebook."""

from dataclasses import dataclass, field
from os import PathLike

from . import _files


@dataclass(frozen=True)
class Picture:
    """The text of a picture, in a format such as "svg" or "tikz"."""

    format: str
    text: str = field(repr=False)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the picture to a file, whose name must not end as that of another format does."""
        _files.save(self.text, self.format, path)

    def __str__(self) -> str:
        return self.text

    def _repr_svg_(self) -> str | None:
        return self.text if self.format == "svg" else None
