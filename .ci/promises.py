"""Holds today's code to each release in `releases/`: its Rust and Python API, flags, JSON keys and files.

It needs `sowing` on the path. `promises.py COMMIT BINARY` records a new release from its binary:
`COMMIT.tsv` gets its promises, and the folder `COMMIT` some files that it wrote. Any other file in that
folder is one that the release read, with the Ruma R.
"""

import json
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from python_api import python_api

PROJECT = Path(__file__).resolve().parent.parent
RELEASES = PROJECT / ".ci" / "releases"
# The lints have checked most of the dependencies there already.
LINTED = PROJECT / "target" / "lint"
QUESTIONS = """check graphs/cycle.ron;check grid:2x2;enumerate grid:2x2;enumerate grid:2x2 --summary
moves cycle:3 0,3002;solve path:3 0,1,3;count grid:2x3 --by-stones;count grid:2x3 --where r1c1=1
count grid:2x3 --sample 2 --seed 1;survey path:2 cycle:3;path board 15;path board 15 --runs
path winning 0,1,3;path moves 4;path period 4;path boards --length 4;path length 15;path min-stones 6
path bounds 6;path error 6;path sieve 3;path remainders 15;path crt 4=2 6=4
path conditions 6;path reconstruct 3=1 6=0
path reconstruct 1=1 2=5;path sequence A002491;cycle totals 4 --terms 9;cycle totals 4 --up-to 30 --missing
cycle totals 4 --up-to 30 --missing --runs;cycle board 4 --step 9;cycle contains 4 6;cycle contains 4 7
cycle stats 4 --mod 2;cycle stats 3..4;cycle common 4 5 --up-to 99
count wheel:4 --verify;count wheel:4 --method blocks;count cycle:4 --max-stones 9 --method layers
count grid:2x3 --undirected --rule paths --ruma r0c1,r1c2;count graphs/two-rumas.ron --ruma sinks
solve path:3 0,0,9;solve grid:2x2 r1c1=2;solve cycle:4 5,0,2;enumerate cycle:3 --max-stones 4 --edges
survey path:2 cycle:3 --ruma each --verify;survey grid:2x{2..3} --max-stones 3 --where r0c1=1 --shard 0/2
path array 3 5;path sequence A344009 --terms 5;path reconstruct 4=1 7=0 --beta --count 2
cycle growth 4;tchuka solve 2,2,2,2;tchuka solve 1,1;tchuka losers 2 --up-to 20
count grid:3x3 --by-pit --edges --up-to-symmetry;count staircase:3 --where r0c1=0..1
solve grid:2x3 1,2,1,1,3 --verdict;solve grid:3x3 0,1,0,2,2,1,0,4 --verdict;solve grid:2x3 1,2,1,1,3 --wins
solve path:4 1,3,3,4 --best;survey grid:2x2 cycle:3 --edges --up-to-symmetry;path locate 100"""
WRITINGS = {
    "undirected.ron": "new wheel:4 --undirected --rule paths",
    "placed.ron": "new tests/files/yed.graphml --ruma R",
    "every-field.dot": "draw tests/files/version-1.ron",
    "every-field.graphml": "draw tests/files/version-1.ron",
    "placed.dot": "draw tests/files/version-2.ron",
    "placed.graphml": "draw tests/files/version-2.ron",
    "two-cycles.dot": "draw graphs/two-cycles.ron --witness",
}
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
    run(PROJECT, "git", "archive", "-o", str(folder / "files.tar"), commit)
    run(folder, "tar", "-xf", "files.tar", "--exclude", "tests/cli", "examples", "graphs", "tests")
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


def as_read(folder: Path, binary: str, file: Path, *flags: str) -> set[str]:
    return {"".join(run(folder, binary, "new", "-q", str(file), *flags).split())}


def promises(folder: Path, binary: str, package: Path) -> dict[str, set[str]]:
    """The words of each command, the keys of each answer, each file as it is read, and each Python name."""
    found = python_api(package)
    for command, word in (line.split("\t") for line in flags(folder, binary)):
        found.setdefault(command, set()).update(word.split())
    for question in re.split("[;\n]", QUESTIONS):
        answer = json.loads(run(folder, binary, *question.split(), "-q", "-f", "json"))
        found[question] = set(keys(answer, ""))
    for file in sorted(folder.glob("**/*.ron")):
        found[str(file.relative_to(folder))] = as_read(folder, binary, file)
    for file in sorted(RELEASES.glob(f"{folder.name}/*")):
        rumas = [] if file.name in WRITINGS else ["--ruma", "R"]
        found[file.name] = as_read(folder, binary, file, *rumas)
    return found


def record(commit: str, binary: str) -> None:
    folder = unpack(commit)
    run(folder, "tar", "-xf", "files.tar", "python/sowing")
    (RELEASES / commit).mkdir(exist_ok=True)
    for name, command in WRITINGS.items():
        run(folder, binary, *command.split(), "-q", "--output", str(RELEASES / commit / name))
    found = promises(folder, binary, folder / "python")
    lines = (f"{subject}\t{' '.join(sorted(words))}\n" for subject, words in found.items())
    (RELEASES / f"{commit}.tsv").write_text("".join(lines), encoding="utf-8")


def check(release: Path) -> list[str]:
    folder = unpack(release.stem)
    (folder / "Cargo.toml").write_text(USER_OF_THE_API)
    (folder / "Cargo.lock").write_bytes((PROJECT / "Cargo.lock").read_bytes())
    run(folder, "cargo", "check", "--quiet", "--all-targets", "--target-dir", str(LINTED))
    today = promises(folder, "sowing", PROJECT / "python")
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
