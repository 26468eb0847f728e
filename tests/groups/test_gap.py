"""Groups against GAP. Its answers to the fixed questions are kept in gap/, and need no GAP.

Delete those files to ask it again. The other tests run where it is installed.
"""

import contextlib
import functools
import itertools
import json
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from makers import group_on
from textbook import TEXTBOOK

import groupnet as gn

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


needs_gap = pytest.mark.skipif(not shutil.which("gap"), reason="GAP is not installed")


def gap(code):
    prelude = 'SetPrintFormattingStatus("*stdout*", false);;\n'
    done = subprocess.run(["gap", "-q", "-b"], input=prelude + code, capture_output=True, text=True)
    assert "Error" not in done.stdout + done.stderr, done.stdout + done.stderr
    return re.sub(r"(?m)^#I .*\n", "", done.stdout)  # its own remarks


def recorded(name, code):
    if not (path := Path(__file__).with_name("gap") / f"{name}.jsonl").exists():
        path.write_text(gap(code))
    return list(map(json.loads, path.read_text().splitlines()))


@pytest.fixture(scope="module")
def transitive():
    rows = recorded("transitive", SHOWN + FACTS)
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


@needs_gap
def test_gap_finds_each_group_to_be_what_its_name_says(transitive):
    assert_gap_agrees_with_names([g for g, *_ in transitive if len(g.nodes) <= 8])


@needs_gap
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


@needs_gap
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


COURSE = """
Course := function(G, n) local classes, Each;
  classes := ConjugacyClassesSubgroups(G);
  Each := f -> SortedList(Concatenation(List(classes,
    c -> ListWithIdenticalEntries(Size(c), f(Representative(c))))));
  Print(Shown([IdGroup(G), Number([G], IsAbelian), Each(Size),
    SortedList(List(NormalSubgroups(G), Size)), Length(classes),
    Sum(Each(H -> Length(MaximalSubgroups(H)))),
    List([2, 3, 5], p -> IdGroup(SylowSubgroup(G, p))),
    Each(H -> [Size(H), Size(Normalizer(G, H)), Size(Centralizer(G, H))]),
    Length(OrbitsDomain(G, Tuples([1, 2], n), Permuted)),
    Sum(G, g -> 5 ^ Length(Cycles(g, [1 .. n]))) / Size(G)]), "\\n");
end;;
"""


@pytest.fixture(scope="module")
def course(transitive):
    """The transitive groups of up to 72 elements on 6, 8 and 9 points, with what GAP says."""
    groups = [g for g, order, *_ in transitive if order <= 72 and len(g.nodes) in (6, 8, 9)]
    calls = "".join(f"{g.to_gap()} Course(G, Length(nodes));" for g in groups)
    lines = recorded("course", SHOWN + COURSE + calls)
    assert len(groups) == len(lines) == 13 + 31 + 16
    return list(zip(groups, lines, strict=True))


def identified(groups):
    """Each group's number in GAP's library of small groups."""
    code = "".join(f'{g.to_gap()} Print(IdGroup(G), "\\n");' for g in groups)
    return list(map(json.loads, gap(code).splitlines()))


@pytest.mark.slow
def test_subgroups_with_their_lattice_normalizers_and_centralizers(course):
    for group, (_, abelian, orders, normal, classes, covers, _, around, *_) in course:
        lattice = group.subgroup_lattice()
        every = [h for _, h in lattice.nodes(data="group")]
        assert group.is_abelian == abelian
        assert [h.order for h in every] == orders
        assert len({frozenset(h.elements()) for h in every}) == len(every)
        assert [
            every[i].order for i, is_normal in lattice.nodes(data="normal") if is_normal
        ] == normal
        assert lattice.number_of_edges() == covers
        listed = group.subgroups()
        assert len(listed.conjugates) == classes
        one = {found.kind: h for found, h in zip(listed.found, listed, strict=True)}
        sizes = [
            [[h.order, group.normalizer(h).order, group.centralizer(h).order]]
            * listed.conjugates[k]
            for k, h in one.items()
        ]
        assert sorted(itertools.chain(*sizes)) == around


@needs_gap
def test_sylow_subgroups_and_counts_of_colourings(course):
    sylow = [(g, g.sylow_subgroup(p)) for g, _ in course for p in (2, 3, 5)]
    assert all(part <= whole for whole, part in sylow)
    assert identified(p for _, p in sylow) == [x for _, facts in course for x in facts[6]]
    assert [[g.count_colourings(2), g.count_colourings(5)] for g, _ in course] == [
        facts[-2:] for _, facts in course
    ]


def test_groups_are_isomorphic_just_where_gap_gives_them_one_number(course):
    for (first, own), (second, other) in itertools.combinations(course, 2):
        found = first.isomorphism(second)
        assert (found is not None) == (own[0] == other[0])
        if found:
            image = {g: found(g) for g in first.elements()}
            assert set(image.values()) == set(second.elements())
            assert all(image[g * h] == image[g] * image[h] for g in image for h in first.generators)


@needs_gap
def test_homomorphisms_are_those_that_gap_accepts(course):
    rng, trials, code = np.random.default_rng(0), [], SHOWN
    for group, _ in course:
        for name in ("C2", "S3", "S4"):
            target = gn.Group.named(name)
            images = [target.random_element(rng) for _ in group.generators]
            written = ",".join(str(g).replace(" ", ",") for g in images)
            code += f"""{group.to_gap()} f := GroupHomomorphismByImages(G, SymmetricGroup(4),
              GeneratorsOfGroup(G), [{written}]);;
              if f = fail then Print("null"); else Print([IdGroup(Kernel(f)), IdGroup(Image(f))]);
              fi; Print("\\n");"""
            try:
                trials.append(group.homomorphism(images))
            except gn.InputError:
                trials.append(None)
    expected = list(map(json.loads, gap(code).splitlines()))
    assert [f is None for f in trials] == [x is None for x in expected]
    assert 20 < expected.count(None) < len(expected) - 20
    ends = identified(x for f in trials if f for x in (f.kernel, f.image))
    assert ends == [x for pair in expected if pair for x in pair]


@pytest.mark.slow
def test_cayley_tables_and_frucht_networks_give_the_group_back(course):
    for group, _ in course:
        table = group.cayley_table()
        assert table[::7] == [[a * b for b in table.elements] for a in table.elements[::7]]
        assert set(table.elements) == set(group.elements())
        network = group.frucht_network()
        assert not network.directed and {w for _, _, w in network.links} == {1}
        assert gn.automorphism_group(network).isomorphism(group) is not None


@needs_gap
@pytest.mark.slow
def test_printed_names_give_the_group_back(course):
    rebuilt, expected = [], []
    for group, (number, *_) in course:
        with contextlib.suppress(gn.InputError if re.search(" [:.] ", group.name) else ()):
            rebuilt.append(gn.Group.named(group.name))
            expected.append(number)
    assert identified(rebuilt) == expected
    assert len(rebuilt) >= 43  # the other names leave several groups


def rounded(rows):
    return sorted(np.round(np.c_[np.real(rows), np.imag(rows)], 7).tolist())


@needs_gap
def test_node_names_stay_text_in_gap_code():
    names = ['a"];; Print("ran"); x := ["', "b\\", "c\nd", "é"]
    code = gn.Group([[names]]).to_gap() + "Print(List(nodes, Length), Size(G));"
    assert gap(code).replace(" ", "") == f"{[len(n.encode()) for n in names]}4".replace(" ", "")
