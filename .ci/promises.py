"""Holds today's code to each release in `releases/`: its API, flags, JSON keys and shape files.

It needs `sowing` on the path. `promises.py COMMIT BINARY` records a new release from its binary.
"""

import json
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
RELEASES = PROJECT / ".ci" / "releases"
QUESTIONS = """check graphs/cycle.ron;check grid:2x2;enumerate grid:2x2;enumerate grid:2x2 --summary
moves cycle:3 0,3002;solve path:3 0,1,3;count grid:2x3 --by-stones;count grid:2x3 --where r1c1=1
count grid:2x3 --sample 2 --seed 1;survey path:2 cycle:3;path board 15;path board 15 --runs
path winning 0,1,3;path moves 4;path period 4;path boards --length 4;path length 15;path min-stones 6
path bounds 6;path error 6;path sieve 3;path remainders 15;path crt 4=2 6=4
path conditions 6;path reconstruct 3=1 6=0
path reconstruct 1=1 2=5;path sequence A002491;cycle totals 4 --terms 9;cycle totals 4 --up-to 30 --missing
cycle totals 4 --up-to 30 --missing --runs;cycle board 4 --step 9;cycle contains 4 6;cycle contains 4 7
cycle stats 4 --mod 2;cycle stats 3..4;cycle common 4 5 --up-to 99"""
USER_OF_THE_API = f"""
[package]
name = "user"
edition = "2024"
[workspace]
[dependencies]
sowing = {{ path = "{PROJECT}" }}
proptest = {{ version = "1", default-features = false, features = ["std"] }}
rayon = "1"
tempfile = "3"
"""


def run(folder: Path, *command: str) -> str:
    return subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout


def unpack(commit: str) -> Path:
    folder = PROJECT / "target" / "releases" / commit
    folder.mkdir(parents=True, exist_ok=True)
    run(PROJECT, "git", "archive", "-o", str(folder / "files.tar"), commit, "examples", "graphs", "tests")
    run(folder, "tar", "-xf", "files.tar", "--exclude", "tests/cli")
    return folder


def flags(folder: Path, binary: str, *command: str) -> Iterator[str]:
    text = run(folder, binary, *command, "--help")
    names = re.findall(r"^ +(?:(-\w), )?(--[\w-]+)", text, re.MULTILINE)
    values = re.findall(r"\[possible values: ([^]]*)]", " ".join(text.split()))
    for word in [*(name for pair in names for name in pair if name), *", ".join(values).split(", ")]:
        yield f"{' '.join(['sowing', *command])}\t{word}"
    below = text.partition("Commands:\n")[2].partition("\n\n")[0]
    for name in re.findall(r"^  (?!help)([\w-]+)", below, re.MULTILINE):
        yield from flags(folder, binary, *command, name)


def keys(value: object, path: str) -> Iterator[str]:
    if isinstance(value, dict):
        yield from (key for name, inner in value.items() for key in keys(inner, f"{path}.{name}"))
    elif isinstance(value, list):
        yield from (key for inner in value for key in keys(inner, f"{path}[]"))
    else:
        yield f"{path}:{type(value).__name__}"


def promises(folder: Path, binary: str) -> dict[str, set[str]]:
    """The words that each command takes, the keys that each answer has, and each shape file as it is read."""
    found: dict[str, set[str]] = {}
    for command, word in (line.split("\t") for line in flags(folder, binary)):
        found.setdefault(command, set()).update(word.split())
    for question in re.split("[;\n]", QUESTIONS):
        found[question] = set(
            keys(json.loads(run(folder, binary, *question.split(), "-q", "-f", "json")), "")
        )
    for file in sorted(folder.glob("**/*.ron")):
        found[str(file.relative_to(folder))] = {"".join(run(folder, binary, "new", "-q", str(file)).split())}
    return found


def record(commit: str, binary: str) -> None:
    lines = (
        f"{subject}\t{' '.join(sorted(words))}\n"
        for subject, words in promises(unpack(commit), binary).items()
    )
    (RELEASES / f"{commit}.tsv").write_text("".join(lines), encoding="utf-8")


def check(release: Path) -> list[str]:
    folder = unpack(release.stem)
    (folder / "Cargo.toml").write_text(USER_OF_THE_API)
    (folder / "Cargo.lock").write_bytes((PROJECT / "Cargo.lock").read_bytes())
    run(folder, "cargo", "check", "--quiet", "--all-targets", "--target-dir", str(PROJECT / "target"))
    today = promises(folder, "sowing")
    promised = (line.split("\t") for line in release.read_text(encoding="utf-8").splitlines())
    return [
        f"{subject} has lost {word}"
        for subject, words in promised
        for word in set(words.split()) - today.get(subject, set())
    ]


if __name__ == "__main__":
    if sys.argv[1:]:
        record(*sys.argv[1:])
    elif broken := [loss for release in sorted(RELEASES.glob("*.tsv")) for loss in check(release)]:
        sys.exit("\n".join(broken))
