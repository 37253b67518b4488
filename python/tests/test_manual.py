import doctest
import inspect
import re
from importlib.metadata import metadata

import nbformat
from conftest import ROOT
from nbclient import NotebookClient

import valenz


def test_the_page_of_the_manual_works_as_shown(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    examples = "\n".join(re.findall(r"(?s)```pycon\n(.*?)```", page))
    test = doctest.DocTestParser().get_doctest(examples, {}, "docs/python.md", None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert failed == 0 and attempted == page.count("\n>>> ")


def test_all_that_is_public_has_a_docstring():
    assert doctest.testmod(valenz) == (0, 6)
    for name in valenz.__all__:
        item = getattr(valenz, name)
        members = [member for key, member in vars(item).items() if not key.startswith("_")]
        assert item.__doc__ and all(map(inspect.getdoc, filter(callable, members))), name


def test_the_package_carries_the_credit_of_its_scores(de, en):
    assert "CC-BY-SA-4.0" in metadata("valenz")["License-Expression"]
    assert "NOTICE" in metadata("valenz").get_all("License-File")
    assert "German-GSD" in de.credit and "English-EWT" in en.credit


def test_the_notebook_runs_and_draws():
    notebook = nbformat.read(ROOT / "python/tour.ipynb", as_version=4)
    NotebookClient(notebook, timeout=240, startup_timeout=240).execute()
    shown = [
        kind
        for cell in notebook.cells
        for output in cell.get("outputs", [])
        for kind in output.get("data", [])
    ]
    assert (shown.count("image/svg+xml"), shown.count("text/html")) == (4, 2)
