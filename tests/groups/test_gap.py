"""Groups against GAP, where it is installed."""

import functools
import itertools
import json
import re
import shutil
import subprocess

import numpy as np
import pytest
from makers import group_on
from textbook import TEXTBOOK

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


def parsed(name):
    """A name as nested lists: ["x", A, B], ["wr", A, B], [":", A, B], [".", A, B], or GAP code."""
    tokens = [*re.findall(r"P\w+\(\d+,\d+\)|\w+|[()^:.]", name), ""][::-1]

    def atom():
        if (token := tokens.pop()) == "(":
            tree, _ = product(), tokens.pop()
        elif token[0] == "P":
            tree = json.dumps(token.replace("Γ", "Gamma"))
        else:
            kind, n = token[0], int(token[1:])
            cycle = f"PermList(Concatenation([2..{n}], [1]))"
            code = {
                "S": f"SymmetricGroup({n})",
                "A": f"AlternatingGroup({n})",
                "C": f"Group({cycle})",
                "D": f"Group({cycle}, PermList(Reversed([1..{n}])))",
                "Q": f"QuaternionGroup(IsPermGroup, {n})",
                "M": f"MathieuGroup({n})",
            }[kind]
            tree = json.dumps(code)
        if tokens[-1] == "^" and tokens.pop():
            return functools.reduce(lambda a, b: f'["x", {a}, {b}]', [tree] * int(tokens.pop()))
        return tree

    def product():
        tree = atom()
        while tokens[-1] in ("x", "wr", ":", "."):
            tree = f'["{tokens.pop()}", {tree}, {atom()}]'
        return tree

    return product()


IS_NAMED = """
Built := function(t) local a, b;
  if IsString(t) then return EvalString(t); fi;
  a := Built(t[2]); b := Built(t[3]);
  if a = fail or b = fail or t[1] in [":", "."] then return fail; fi;
  if t[1] = "x" then return DirectProduct(a, b); fi;
  return WreathProduct(a, b);
end;;
SizeOfName := function(t)
  if IsString(t) then return Size(Built(t)); fi;
  if t[1] = "wr" then return SizeOfName(t[2]) ^ NrMovedPoints(Built(t[3])) * SizeOfName(t[3]); fi;
  return SizeOfName(t[2]) * SizeOfName(t[3]);
end;;
IsNamed := fail;;
IsNamed := function(G, t) local H;
  if Size(G) <> SizeOfName(t) then return false; fi;
  H := Built(t);
  if H <> fail then
    if Size(G) < 512 then return IdGroup(G) = IdGroup(H); fi;
    return IsomorphismGroups(G, H) <> fail;
  fi;
  return t[1] = "wr" or ForAny(NormalSubgroups(G), N -> IsNamed(N, t[2]) and IsNamed(G / N, t[3])
    and (t[1] = "." or not IsSolvable(N) or ComplementClassesRepresentatives(G, N) <> []));
end;;
"""


def assert_gap_agrees_with_names(groups):
    code = "\n".join(f'{g.to_gap()} Print(IsNamed(G, {parsed(g.name)}), "\\n");' for g in groups)
    verdicts = gap(IS_NAMED + code).split()
    assert [g.name for g, said in zip(groups, verdicts, strict=True) if said != "true"] == []


def test_gap_finds_each_group_to_be_what_its_name_says(transitive):
    assert_gap_agrees_with_names([g for g, *_ in transitive if len(g.nodes) <= 8])


def test_gap_agrees_with_the_names_of_textbook_graphs():
    groups = [gn.automorphism_group(make()) for make, _ in TEXTBOOK.values()]
    assert_gap_agrees_with_names([g for g in groups if g.order < 1500])


THEORY = """
T := CharacterTable(G);; classes := ConjugacyClasses(T);;
at := List({}, x -> PositionProperty(classes, c -> x in c));;
Print(Shown([Size(Centre(G)), Size(DerivedSubgroup(G)), Size(Stabilizer(G, [1, 2], OnTuples)),
  Size(Stabilizer(G, Set({}), OnSets)), List(at, i -> Size(classes[i])),
  List(Irr(T), chi -> List(at, i -> CoeffsCyc(chi[i], Conductor(chi[i]))))]), "\\n");
"""


def test_the_theory_of_transitive_groups_and_of_their_products(transitive):
    groups = [g for g, *_ in transitive if len(g.nodes) <= 8]
    rng = np.random.default_rng(0)
    for i, j in rng.integers(25, size=(6, 2)).tolist():
        own, other = groups[i].generators, groups[j].generators
        other = [gn.Permutation({a + 10: b + 10 for a, b in g.items()}) for g in other]
        groups.append(
            gn.Group(
                [g * h for g, h in itertools.zip_longest(own, other, fillvalue=gn.Permutation())]
            )
        )
        groups.append(gn.Group(own + other))
    tables, code = [g.character_table() for g in groups], SHOWN
    for group, table in zip(groups, tables, strict=True):
        point = {node: i for i, node in enumerate(group.nodes, 1)}
        images = [[point[c.representative(v)] for v in group.nodes] for c in table.classes]
        code += group.to_gap() + THEORY.format(
            f"List({images}, PermList)", list(point.values())[::2]
        )
    for group, table, line in zip(groups, tables, gap(code).splitlines(), strict=True):
        *orders, sizes, rows = json.loads(line)
        fixing, keeping = (
            group.stabilizer(list(group.nodes[:2])),
            group.stabilizer(list(group.nodes[::2]), True),
        )
        assert [
            x.order for x in (group.centre(), group.derived_subgroup(), fixing, keeping)
        ] == orders
        assert [c.size for c in table.classes] == sizes
        theirs = [[len(x) * np.fft.ifft(x)[1 % len(x)] for x in row] for row in rows]
        exact = [[complex(x) for x in row] for row in table.values]
        assert rounded(theirs) == rounded(exact) == rounded(table.to_numpy())


def rounded(rows):
    return sorted(np.round(np.c_[np.real(rows), np.imag(rows)], 7).tolist())


def test_node_names_stay_text_in_gap_code():
    names = ['a"];; Print("ran"); x := ["', "b\\", "c\nd", "é"]
    code = gn.Group([[names]]).to_gap() + "Print(List(nodes, Length), Size(G));"
    assert gap(code).replace(" ", "") == f"{[len(n.encode()) for n in names]}4".replace(" ", "")
