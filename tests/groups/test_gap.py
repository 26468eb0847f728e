"""Groups against GAP, where it is installed."""

import json
import re
import shutil
import subprocess

import pytest
from makers import group_on

import groupnet as gn

pytestmark = pytest.mark.skipif(not shutil.which("gap"), reason="GAP is not installed")

FACTS = """
facts := function(n, k) local G, series, blocks, normal;
  G := TransitiveGroup(n, k);
  series := CompositionSeries(G);
  blocks := AllBlocks(G);
  normal := NormalSubgroups(G);
  return [List(GeneratorsOfGroup(G), g -> ListPerm(g, n) - 1), Size(G),
    SortedList(List(normal, Size)),
    List([2 .. Length(series)], i -> Index(series[i - 1], series[i])),
    List(blocks, b -> b - 1),
    List(Filtered(blocks, b -> Number(blocks, c -> IsSubset(b, c)) = 1), b -> b - 1),
    List(Filtered(normal, N -> IsSolvable(N) and not IsTrivial(N) and N <> G
      and ComplementClassesRepresentatives(G, N) <> []), Size)];
end;;
for n in [2 .. 9] do for k in [1 .. NrTransitiveGroups(n)] do
  Print(ReplacedString(String(List(facts(n, k), Shown)), "\\"", ""), "\\n");
od; od;
"""
SHOWN = """Shown := function(x)
  if IsList(x) then return Concatenation("[", JoinStringsWithSeparator(List(x, Shown)), "]"); fi;
  return String(x);
end;;"""


def gap(code):
    prelude = 'SetPrintFormattingStatus("*stdout*", false);;\n'
    done = subprocess.run(["gap", "-q", "-b"], input=prelude + code, capture_output=True, text=True)
    assert "Error" not in done.stdout + done.stderr, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def transitive():
    if "true" not in gap('Print(LoadPackage("transgrp"));'):
        pytest.skip("GAP's library of transitive groups is not installed")
    rows = [json.loads(line) for line in gap(SHOWN + FACTS).splitlines()]
    return [(group_on(range(len(row[0][0])), row[0]), *row[1:]) for row in rows]


def factor_order(name):
    known = {"A5": 60, "A6": 360, "A7": 2520, "A8": 20160, "A9": 181440}
    return (known | {"PSL(2,7)": 168, "PSL(2,8)": 504}).get(name) or int(name[1:])


def test_every_transitive_group_up_to_degree_nine(transitive):
    assert len(transitive) == 120
    for group, order, normal, factors, blocks, minimal, split in transitive:
        assert group.order == order
        assert [n.order for n in group.normal_subgroups()] == normal
        assert sorted(map(factor_order, group.composition_factors())) == sorted(factors)
        for flag, expected in ((False, blocks), (True, minimal)):
            found = [b for system in group.block_systems(minimal=flag) for b in system if 0 in b]
            assert sorted(map(sorted, found)) == sorted(expected)
        solvable = [
            n.order
            for n, _ in group.semidirect_splittings()
            if all(factor[0] == "C" for factor in n.composition_factors())
        ]
        assert sorted(solvable) == sorted(split)


def built(name):
    """GAP code for a name made of standard groups, direct products and wreath products."""
    tokens = [*re.findall(r"\w+|[()^]", name), ""][::-1]

    def atom():
        if (token := tokens.pop()) == "(":
            code, _ = product(), tokens.pop()
        else:
            kind, n = token[0], int(token[1:])
            cycle = f"PermList(Concatenation([2..{n}], [1]))"
            code = {
                "S": f"SymmetricGroup({n})",
                "A": f"AlternatingGroup({n})",
                "C": f"Group({cycle})",
                "D": f"Group({cycle}, PermList(Reversed([1..{n}])))",
            }[kind]
        if tokens[-1] == "^" and tokens.pop():
            return f"DirectProduct({', '.join([code] * int(tokens.pop()))})"
        return code

    def product():
        code = atom()
        while tokens[-1] in ("x", "wr"):
            code = (
                f"{'DirectProduct' if tokens.pop() == 'x' else 'WreathProduct'}({code}, {atom()})"
            )
        return code

    return product()


def test_gap_finds_each_group_isomorphic_to_its_name(transitive):
    named = [g for g, *_ in transitive if not re.search("unrecognised|:", g.name)]
    check = 'H := {};; Print(Size(G) = Size(H) and IsomorphismGroups(G, H) <> fail, "\\n");'
    code = "\n".join(g.to_gap() + check.format(built(g.name)) for g in named)
    assert len(named) > 55
    assert gap(code).split() == ["true"] * len(named)


def test_node_names_stay_text_in_gap_code():
    names = ['a"];; Print("ran"); x := ["', "b\\", "c\nd", "é"]
    code = gn.Group([[names]]).to_gap() + "Print(List(nodes, Length), Size(G));"
    assert gap(code).replace(" ", "") == f"{[len(n.encode()) for n in names]}4".replace(" ", "")
