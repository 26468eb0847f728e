"""One small network, saved in every format by other programs or by rule."""

import bz2
import io
import json
import lzma
import struct
import tarfile
import zipfile

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import scipy.io
import xlwt
from scipy import sparse

import groupnet as gn

ARCS = [
    ("ant", "bee", 2),
    ("bee", "ant", 7),
    ("bee", "cow", 1),
    ("cow", "doe", 4),
    ("ant", "doe", 3),
]
NET = gn.Network(ARCS, directed=True)
NAMES = list(NET.nodes)
FRAME = pd.DataFrame(ARCS, columns=["source", "target", "weight"])
MATRIX = pd.DataFrame(NET.to_numpy(), NAMES, NAMES).astype(int)
CSV = FRAME.to_csv(index=False)


def written(write):
    write(stream := io.BytesIO())
    return stream.getvalue()


def zipped(**members):
    def write(stream):
        with zipfile.ZipFile(stream, "w") as archive:
            for name, content in members.items():
                archive.writestr(zipfile.ZipInfo(name), content)

    return written(write)


def taped(**members):
    def write(stream):
        with tarfile.open(fileobj=stream, mode="w") as archive:
            for name, content in members.items():
                (info := tarfile.TarInfo(name)).size = len(content)
                archive.addfile(info, io.BytesIO(content.encode()))

    return written(write)


def matlab(**variables):
    return written(lambda stream: scipy.io.savemat(stream, variables))


def xlsx(rows, title="Sheet"):
    book = openpyxl.Workbook()
    book.active.title = title
    for row in rows:
        book.active.append(row)
    return written(book.save)


def xls(rows):
    sheet = (book := xlwt.Workbook()).add_sheet("Sheet")
    for i, row in enumerate(rows):
        for j, cell in enumerate(row):
            (sheet.row(i).set_cell_error if cell == "#N/A" else sheet.row(i).write)(
                j, 0x2A if cell == "#N/A" else cell
            )
    return written(book.save)


def ods(rows):
    def cell(value):
        if value == "#N/A":
            kind = 'table:formula="of:=NA()" office:value-type="string" office:string-value=""'
            return f'<table:table-cell {kind} calcext:value-type="error"/>'
        text = f'office:value-type="string"><text:p>{value}</text:p></table:table-cell'
        return f"<table:table-cell {text}>"

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    spaces = " ".join(f'xmlns:{x}="urn:{x}"' for x in ("office", "table", "text", "calcext"))
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Sheet">{body}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    parts = {"META-INF/manifest.xml": "<manifest/>", "content.xml": content}
    return zipped(mimetype="application/vnd.oasis.opendocument.spreadsheet", **parts)


def xlsb(rows):
    def record(kind, body=b""):
        return (
            (bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7]))
            + bytes([len(body)])
            + body
        )

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    sheet = record(129) + record(148, struct.pack("<4I", 0, len(rows), 0, 9)) + record(145)
    for i, row in enumerate(rows):
        sheet += record(0, struct.pack("<I", i) + bytes(21))
        for j, cell in enumerate(row):
            at = struct.pack("<II", j, 0)
            sheet += record(3, at + b"\x2a") if cell == "#N/A" else record(6, at + text(str(cell)))
    listed = record(156, struct.pack("<II", 0, 1) + text("r1") + text("Sheet"))
    link = '<Relationships><Relationship Id="r1" Type="worksheet" Target="worksheets/s.bin"/>'
    parts = {
        "xl/workbook.bin": record(131) + record(143) + listed + record(144) + record(132),
        "xl/_rels/workbook.bin.rels": link + "</Relationships>",
        "xl/worksheets/s.bin": sheet + record(146) + record(130),
    }
    return zipped(**parts)


def _samples():
    graph, rows = NET.to_networkx(), [list(FRAME), *ARCS]
    numbered = [(NAMES.index(a), NAMES.index(b), w) for a, b, w in ARCS]
    d3 = [{"source": a, "target": b, "value": w} for a, b, w in numbered]
    found = {
        "list.csv": CSV,
        "matrix.csv": MATRIX.to_csv(),
        "list.xz": lzma.compress(CSV.encode()),
        "list.bz2": bz2.compress(CSV.encode()),
        "one.zip": zipped(**{"README": "a b", "data/links.csv": CSV, "nodes.csv": "id,x\nant,1"}),
        "one.tar": taped(**{"set/meta.set": "name: x", "set/out.set": CSV}),
        "list.parquet": written(FRAME.to_parquet),
        "part.parquet": written(FRAME.iloc[[4, 0, 2, 1, 3]].to_parquet),
        "matrix.parquet": written(MATRIX.to_parquet),
        "list.feather": written(FRAME.to_feather),
        "dense.mat": matlab(W=NET.to_numpy(), names=np.array(NAMES)),
        "struct.mat": matlab(
            P={"A": sparse.csc_array(NET.to_numpy()), "id": np.array(NAMES, object)}
        ),
        "links.json": json.dumps(nx.node_link_data(graph, edges="links")),
        "cytoscape.json": json.dumps(nx.cytoscape_data(graph)),
        "d3.json": json.dumps({"nodes": [{"name": x} for x in NAMES], "links": d3}),
        "records.json": FRAME.to_json(orient="records"),
        "a.gdf": "nodedef>name VARCHAR,label VARCHAR\n"
        + "".join(f"{i},'{x}'\n" for i, x in enumerate(NAMES))
        + "edgedef>node1 VARCHAR,node2 VARCHAR,weight DOUBLE,directed BOOLEAN default true\n"
        + "".join(f"{a},{b},{w}\n" for a, b, w in numbered),
        **{f"book.{make.__name__}": make(rows) for make in (xlsx, xls, ods, xlsb)},
    }
    for kind in ("graphml", "gml", "gexf", "pajek", "edgelist"):
        found[f"a.{kind}"] = written(
            lambda stream, k=kind: getattr(nx, f"write_{k}")(graph, stream)
        )
    return {name: x.encode() if isinstance(x, str) else x for name, x in found.items()}


SAMPLES = _samples()  # each reads as NET
UNNAMED = {  # these cannot hold its names or its weights
    "a.npy": written(lambda stream: np.save(stream, NET.to_numpy())),
    "a.npz": written(lambda stream: sparse.save_npz(stream, NET.to_scipy(), compressed=False)),
    "a.mtx": written(lambda stream: scipy.io.mmwrite(stream, NET.to_scipy())),
    "a.col": b"c x\np edge 4 3\nn 1 2\ne 1 2\ne 2 3 5\ne 3 4\n",
    "a.sif": b"ant pp bee cow\nbee pd doe\nelk\n",
    "a.adjlist": b"ant bee cow\nbee doe\nelk\n",
    "a.d6": b"&DI?AO?",
    "a.s6": b":Fa@x^",
    "a.g6": b"IheA@GUAo",
}
