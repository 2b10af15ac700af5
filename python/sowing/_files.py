"""Saves text under a name that does not promise another format."""

from os import PathLike
from pathlib import Path

from .errors import InputError

ENDINGS = {
    "ron": [".ron"],
    "svg": [".svg"],
    "tikz": [".tex", ".tikz"],
    "dot": [".dot", ".gv"],
    "graphml": [".graphml"],
    "html": [".html", ".htm"],
    "json": [".json"],
    "csv": [".csv"],
    "png": [".png"],
    "jpeg": [".jpg", ".jpeg"],
    "pdf": [".pdf"],
    "eps": [".eps"],
}


def save(text: str, format: str, path: str | PathLike[str]) -> None:
    ending = Path(path).suffix.lower()
    for promised, endings in ENDINGS.items():
        if ending in endings and promised != format and format in ENDINGS:
            raise InputError(
                f"this is {format}, but {ending} promises {promised}; "
                f"end the name in {ENDINGS[format][0]}, or call `draw` with another format"
            )
    Path(path).write_text(text, encoding="utf-8")
