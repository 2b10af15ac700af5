import doctest
import importlib
import pkgutil
import subprocess
import sys
from pathlib import Path

import nbclient
import nbformat
import sowing

PACKAGE = Path(__file__).parents[1]


def test_docstrings_and_the_manual_show_what_they_print():
    modules = [
        importlib.import_module(f"sowing.{found.name}") for found in pkgutil.iter_modules(sowing.__path__)
    ]
    results = [doctest.testmod(module) for module in [sowing, *modules]]
    for page in ["README.md", "docs/python.md"]:
        text = (PACKAGE.parent / page).read_text(encoding="utf-8").replace("```", "\n")
        results.append(
            doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, page, page, 0))
        )
    assert sum(result.failed for result in results) == 0 and sum(result.attempted for result in results) > 20


def test_the_notebook_counts_and_draws():
    notebook = nbclient.execute(nbformat.read(PACKAGE / "examples/tour.ipynb", as_version=4))
    shown = [output.data for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/svg+xml" in data for data in shown) == 5
    assert {"text/plain": "476692038"} in shown


def test_a_survey_spreads_over_dask():
    printed = subprocess.check_output([sys.executable, PACKAGE / "examples/dask_survey.py"], text=True)
    complete = sowing.count(sowing.Shape.family("tournament:5", undirected=True, rule="paths"))
    assert printed.startswith("112 graphs") and printed.endswith(f" to {complete} winning boards\n")


def test_the_other_libraries_are_optional():
    program = "import sys, sowing; sowing.count(sowing.Shape.family('path:3')); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert not {"networkx", "numpy", "scipy", "sage", "typing_extensions"} & set(loaded)
