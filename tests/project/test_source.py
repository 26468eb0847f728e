"""One name means one thing, no import goes round, and every citation can be looked up."""

import ast
import graphlib
import re
from collections import Counter
from importlib.util import resolve_name
from pathlib import Path

ROOT = Path(__file__).parents[2]
TREES = {path: ast.parse(path.read_text("utf-8")) for path in (ROOT / "groupnet").rglob("*.py")}
BIBLIOGRAPHY = (ROOT / "docs/reference/bibliography.md").read_text("utf-8").replace("*", "")


def test_no_two_classes_share_a_name():
    classes = (x for tree in TREES.values() for x in tree.body if isinstance(x, ast.ClassDef))
    assert [name for name, n in Counter(x.name.lstrip("_") for x in classes).items() if n > 1] == []


def test_no_modules_import_each_other_even_for_types():
    imports = {}
    for path, tree in TREES.items():
        *folders, stem = path.relative_to(ROOT).with_suffix("").parts
        package, found = ".".join(folders), set()
        for x in (x for x in ast.walk(tree) if isinstance(x, ast.ImportFrom) and x.level):
            module = resolve_name("." * x.level + (x.module or ""), package)
            found |= {f"{module}.{alias.name}" for alias in x.names} | {x.module and module}
        imports[package if stem == "__init__" else f"{package}.{stem}"] = found
    assert len(list(graphlib.TopologicalSorter(imports).static_order())) > len(TREES)


def test_every_cited_work_is_in_the_bibliography():
    works = [line.removeprefix("- ") for line in BIBLIOGRAPHY.splitlines() if line[:2] == "- "]
    in_reports = (ROOT / "groupnet/report/templates/references.txt").read_text("utf-8").splitlines()
    assert set(in_reports) <= set(works)
    texts = [path.read_text("utf-8") for path in [*TREES, *ROOT.glob("docs/**/*.md")]]
    pattern = r"([A-Z][\w'ó-]+)(?: et al\.)?(?:'s)?(?:, | \(| )((?:19|20)\d\d)[;)]"
    cited = {x for text in texts for x in re.findall(pattern, " ".join(text.split()))}
    assert len(cited) > 50
    heads = [work.split(").")[0] for work in works]
    missing = [
        x for x in cited if not any(x[0].removesuffix("'s") in h and x[1] in h for h in heads)
    ]
    assert missing == []
