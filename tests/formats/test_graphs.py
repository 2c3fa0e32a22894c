import gzip
from pathlib import Path

import networkx as nx
import pytest

from mehga import InputError
from mehga.formats.graphs.ties import edges_of
from mehga.formats.loading import read_graph
from mehga.formats.options import ChoiceNeeded, Options

FILES = Path(__file__).parent / "files"


def shape(graph):
    """The ties as text, in order, and then the agents who have none."""
    ties = sorted("-".join(sorted((graph.agents[u], graph.agents[v]))) for u, v in graph.edges)
    tied = {end for edge in graph.edges for end in edge}
    return " ".join(ties + sorted(name for agent, name in enumerate(graph.agents) if agent not in tied))


@pytest.mark.parametrize("path", sorted(FILES.glob("friends*")), ids=lambda path: path.name)
@pytest.mark.parametrize(("encoding", "line_end"), [("utf-8", "\n"), ("utf-16", "\r\n"), ("cp1252", "\r")])
def test_named_formats_are_recognised_by_content(file, path, encoding, line_end):
    text = path.read_text(encoding="utf-8").replace("\n", line_end)
    assert (
        shape(read_graph(file(text, encoding=encoding))) == "Ann-Bo Ann-Mary Lou Bo-Mary Lou Mary Lou-Zoë Ed"
    )


@pytest.mark.parametrize("path", sorted(FILES.glob("numbered*")), ids=lambda path: path.name)
def test_numbered_formats_keep_isolated_agents(file, path):
    assert shape(read_graph(path)) == "1-2 1-3 2-3 3-4 5"
    assert shape(read_graph(file(gzip.compress(path.read_bytes())))) == "1-2 1-3 2-3 3-4 5"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a,b\nb,c", "a-b b-c"),
        ("a,b", "a-b"),
        ("a,b\nc,d", "a-b c-d"),
        ("a b\nb   c\n\n", "a-b b-c"),
        ("a\tb\t\nb\tc\t", "a-b b-c"),
        ("1\t2\n2 3\n3\t4", "1-2 2-3 3-4"),
        ("sep=;\na,x;b\nb;c", "a,x-b b-c"),
        ("| from | to |\n|---|---|\n| a | b |\n| b | c |", "a-b b-c"),
        ("Class 4B\n\nSource,Target\na,b\n,\nb,c\n\nSource: our survey", "a-b b-c"),
        ("Exported,today\n\nfrom,to\na,b\nb,c", "a-b b-c"),
        (",,\n,from,,to\n,a,,b\n,b,,c", "a-b b-c"),
        ("from,to\na,b\nfrom,to\nb,c", "a-b b-c"),
        ("node1,node2\na,b\nb,c", "a-b b-c"),
        ("Agent 1,Agent 2\nAgent 3,Agent 4", "Agent 1-Agent 2 Agent 3-Agent 4"),
        ("userid,userid\n5,6\n6,7", "5-6 6-7"),
        ("boss,report\n5,6\n6,7", "5-6 6-7"),
        ("t,i,j\n20,a,b\n40,b,c", "a-b b-c"),
        ("gene,protein,score\na,b,0.5\nb,c,0\nc,d,1\nd,e,1", "a-b c-d d-e"),
        (",source,target\n0,a,b\n1,b,c", "a-b b-c"),
        ('"","V1","V2"\n"1",5,6\n"2",6,7\n"3",7,8\n"4",8,9', "5-6 6-7 7-8 8-9"),
        ('"from" "to"\n"1" "a x" "b"\n"2" "b" "c"', "a x-b b-c"),
        ("0 1\n1 2", "0-1 1-2"),
        ("1 2\n2 3", "1-2 2-3"),
        ("1 2 1\n2 3 1\n3 1 1", "1-2 1-3 2-3"),
        ("a,b,1\nb,c,0\nc,d,-2", "a-b c d"),
        ("a,b,3\nb,c,2", "a-b b-c"),
        ("a b {}\nb c {'weight': 0}\nc d {'weight': 2, 'since': 1990}", "a-b c-d"),
        ("a,b,friend\nb,c,enemy\nc,d,friend", "a-b b-c c-d"),
        ("z\na,b\nb,c\ny", "a-b b-c y z"),
        ("NA,007\n007,7\nnull,Flat #1", "007-7 007-NA Flat #1-null"),
        ("#a,#b\n#b,#c", "#a-#b #b-#c"),
        ("#source,target\na,b\nb,c", "a-b b-c"),
        ('"Lee, Ann","Ito, Bo"\n"Ito, Bo","Oz, Cy"', "Ito, Bo-Lee, Ann Ito, Bo-Oz, Cy"),
        ("Mary Ann   Bo Lee\nBo Lee     Cy Oz", "Bo Lee-Cy Oz Bo Lee-Mary Ann"),
        ("Mary Ann - Jo-Jo\nJo-Jo - Cy", "Cy-Jo-Jo Jo-Jo-Mary Ann"),
        ("a -> b\nb -> c", "a-b b-c"),
        ("1-2\n2-3", "1-2 2-3"),
        ("3\n1 2\n2 3", "1-2 2-3"),
        ("4 4 2\n1 2\n2 3", "1-2 2-3 4"),
        ("% bip unweighted\n1 1\n1 2", "L1-R1 L1-R2"),
        ("a;b;c\na;d;c\nc;b", "a-b a-c a-d b-c"),
        ("name,friend 1,friend 2\nx,y,n\ny,n\nn,x", "n-x n-y x-y"),
        ("a: b, c\nb: c\nd:", "a-b a-c b-c d"),
        ("name,friends\na,b;c\nb,c\nd,", "a-b a-c b-c d"),
        ("name,friends\na,b,c\nb,c", "a-b a-c b-c"),
        ("name;friends\na;b, c\nb;c", "a-b a-c b-c"),
        ("id,friends\n1,2 3\n2,\n3,", "1-2 1-3"),
        ("name,age,friend 1,friend 2\na,9,b,c\nb,8,c,", "a-b a-c b-c"),
        ("a,b,friends\nx,y,1\ny,z,0\nx,w,1", "w-x x-y z"),
        ("0 1 2 3\n1 2\n2\n3", "0-1 0-2 0-3 1-2"),
        ("a,b,c\nb,a,c\nc,a,b", "a-b a-c b-c"),
        ("friends,name\nb;c,a\nc,b", "a-b a-c b-c"),
        ("id,pupil,friends\n1,a,b;c\n2,b,c", "a-b a-c b-c"),
        ("link_id,node1,node2\n1,a,b\n2,b,c\n3,c,d\n4,d,e", "a-b b-c c-d d-e"),
        ("```csv\na,b\nb,c\n```", "a-b b-c"),
        ("a,e\u0301\n\u00e9,b", "a-é b-é"),
        ("name,year,a,b,c\na,1,0,1,0\nb,2,1,0,0\nc,1,0,0,0", "a-b c"),
        ("c,b,a,name\n0,1,0,a\n0,0,1,b\n0,0,0,c", "a-b c"),
        (",a,b,c,Total\na,0,1,0,1\nb,1,0,0,1\nc,0,0,0,0\nTotal,1,1,0,2", "a-b c"),
        ("u,v\nAl,Bo\nBo,Cy", "Al-Bo Bo-Cy"),
        ("agent,friend,weight\na,b,2\nb,c,0", "a-b c"),
        ("0 1 2 3 4\n1\n2\n3\n4", "0-1 0-2 0-3 0-4"),
        (" source target\n0 a b\n1 b c", "a-b b-c"),
        ("class,name,friends\n7A,a,b;c\n7A,b,a\n7A,c,a", "a-b a-c"),
        (",0,1\n0,a,b\n1,b,c\n2,c,d", "a-b b-c c-d"),
        (",0,1\n0,5,6\n1,6,7\n2,7,8", "5-6 6-7 7-8"),
        ("0,1\na,b\nb,c", "a-b b-c"),
        ("graph <x> { a\u00a0-- b; b -- -1 }", "-1-b a-b"),
        ("student,classmate,friends?\na,b,yes\nb,c,no", "a-b c"),
        ("3\n0 1 0\n1 0 1\n0 1 0", "1-2 2-3"),
        ("[[0,1,0],[1,0,1],[0,1,0]]", "1-2 2-3"),
        ("[[0,1],[1,2]]", "0-1 1-2"),
        ('{"source": ["a", "b"], "target": ["b", "c"], "weight": [1, 0]}', "a-b c"),
        ('{"source": {"0": "a", "1": "b"}, "target": {"0": "b", "1": "c"}}', "a-b b-c"),
        ("graph [ node [ id 0 isGroup 1 ] node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]", "1-2"),
        (
            '<graphml><graph><node id="box"><graph><node id="a"><data key="x"><y:Label.Text>Ann'
            '</y:Label.Text></data></node></graph></node><node id="b"/><edge source="a" target="b"/>'
            "</graph></graphml>",
            "Ann-b",
        ),
        ("0 1\n1 0", "1-2"),
        ("0,1,0\n1,0,1\n0,1,0", "1-2 2-3"),
        ("0,2,0\n2,0,5\n0,5,0", "1-2 2-3"),
        ("a,b,c\n0,1,0\n1,0,0\n0,0,0", "a-b c"),
        ("a,b\n0,1\n1,0", "a-b"),
        ("1,2,3,4\n0,1,0,0\n1,0,3,0\n0,1,0,0\n0,0,0,0", "1-2 2-3 4"),
        ("a,0,1,0\nb,1,0,0\nc,0,0,0", "a-b c"),
        ("1,0,1,0\n2,1,0,0\n3,0,0,0", "1-2 3"),
        ("  a b c\na 0 1 0\nb 1 0 0\nc 0 0 0", "a-b c"),
        (",0,1,2\n0,0,1,0\n1,1,0,0\n2,0,0,0", "0-1 2"),
        ("name,c,a,b\na,0,0,1\nb,0,1,0\nc,0,0,0", "a-b c"),
        ("Who likes whom\n,a,b,c\na,,x,\nb,,,\nc,,,", "a-b c"),
        (";a;b;c\na;-;0,5;0,0\nb;;-;\nc;;;-", "a-b c"),
        ('"","V1","V2","V3"\n"1",0,1,0\n"2",1,0,0\n"3",0,0,0', "1-2 3"),
        (",Mary.Ann,X7,c\nMary Ann,0,1,0\n7,1,0,0\nc,0,0,0", "7-Mary Ann c"),
        ("0\n1 0\n0 1 0\n0 0 0 0", "1-2 2-3 4"),
        ("*Vertices 3\n*Matrix\n0 1 0\n0 0 0\n0 0 0", "1-2 3"),
        ("*Vertices 3 1\n*Matrix\n0 1", "1-3 2"),
        ("*Vector v\n*Vertices 2\n7\n7\n*Network n\n*Vertices 2\n1 a\n2 b\n*Edges\n1 2", "a-b"),
        ('*Vertices 2\n1 "Zo&#235;"\n2 "R&amp;D"\n*Edges\n1 2', "R&D-Zoë"),
        ('graph { a [label="Zo&euml;"]; a -- "R&amp;D"; c [label=<x &amp;lt; y>] }', "R&D-Zoë x &lt; y"),
        ("Version 1 graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]", "1-2"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 +1.0e+0", "1-2"),
        ("0:1:2:\n1:0:\n2:0:\n3:", "0-1 0-2 3"),
        (
            '<graphml><key id="w" for="node" attr.name="weight"><default>0</default></key><graph>'
            '<node id="a"><port name="p"><data key="label">North</data></port></node><node id="b"><graph>'
            '<data key="name">Inner</data></graph></node><edge source="a" target="b"/></graph></graphml>',
            "a-b",
        ),
        (
            '<gexf><graph><nodes><node id="p"/><node id="a" pid="p"/><node id="q"><nodes><node id="b"/>'
            '</nodes></node></nodes><edges><edge source="a" target="b"/></edges></graph></gexf>',
            "a-b",
        ),
        ("DL N = 3\nData:\n0 1 0\n1 0 0\n0 0 0", "1-2 3"),
        ('dl n=3 format=edgelist1\nlabels:\na,"b b",c\ndata:\n1 2 1.5\n2 3 0', "a-b b c"),
        ("dl\nformat = nodelist1, n = 4\nlabels embedded:\ndata:\na b c\nB c\nd", "a-b a-c b-c d"),
        ("dl n=3\nlabels embedded\ndata:\n a b c\na 0 1 0\nb 0 0 0\nc 0 0 0", "a-b c"),
        ("dl n=3 format=lowerhalf diagonal absent\nlabels:\na b c\ndata:\n1\n0 1", "a-b b-c"),
        ("DL\nN=2 NM=2\nROW LABELS:\na\nb\nLEVEL LABELS:\nx\ny\nDATA:\n0 1\n1 0\n0 0\n0 0", "a-b"),
        ("c x\np edge 3 1\ne 1 2", "1-2 3"),
        ("%MatrixMarket matrix coordinate pattern general\n3 3 1\n1 2", "1-2 3"),
        ("%%MatrixMarket\u00a0 matrix\u00a0coordinate\u2003pattern general\n3 3 1\n1 2", "1-2 3"),
        ("%%MatrixMarket matrix array real general\n2 2\n0\n0.5\n0\n0", "1-2"),
        ("digraph{a->b,c;-1.5}", "a-b a-c -1.5"),
        ('[["a", "b"], ["b", "c"]]', "a-b b-c"),
        ('{"a": ["b", "c"], "d": []}', "a-b a-c d"),
        ('{"nodes": [{"id": 2}, {"id": 1}, {"id": 0}], "edges": [{"from": 0, "to": 1}]}', "0-1 2"),
        ('{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 0, "target": 1}]}', "a-b"),
    ],
)
def test_lists_and_matrices_as_people_write_them(file, text, expected):
    assert shape(read_graph(file(text))) == expected


def test_whatever_is_dropped_or_merged_is_noted(file):
    graph = read_graph(
        file("source,target,weight,kind\na,b,2,x\nb,a,1,x\na,b,1,x\nc,c,1,x\nb,d,0,x\nb,c,1,x")
    )
    assert shape(graph) == "a-b b-c d"
    edges_of(graph, Options(), notes := list(graph.notes))
    assert tuple(notes) == (
        "Columns ignored: “kind”.",
        "Dropped 1 tie from an agent to itself: “c”.",
        "Dropped 1 repeated tie.",
        "Dropped 1 tie of weight 0.",
        "Directions were merged: 1 tie given both ways, 1 one way only. "
        "Each counts once, in both directions.",
        "Weights were ignored: every tie counts the same.",
    )


def test_a_tie_without_a_weight_is_kept_with_a_note(file):
    graph = read_graph(file("source,target,weight\na,b,1\nb,c,NA\nc,d,\ne,,"))
    assert shape(graph) == "a-b b-c c-d e"
    assert "Kept 2 ties with no weight" in graph.notes[0]


CHAIN = "".join(f"\n{name}x,{name}y\n{name}y,hub" for name in "abcdefg")


@pytest.mark.parametrize(
    ("text", "option", "readings"),
    [
        ("0 1 2\n3 0 1\n1 4 0", "graph_layout", {"matrix": (3, 3), "edges": (4, 2)}),
        ("1 2 3\n2 3 4\n3 4 1\n4 1 2\n5 1 2", "graph_layout", {"edges": (5, 5), "friends": (5, 8)}),
        ("N;O;P\nN;Q;P", "graph_layout", {"edges": (3, 2), "friends": (4, 3)}),
        ("3 2\n1 2\n1 3", "graph_header", {True: (3, 2), False: (3, 3)}),
        ("5 3\n1 2\n2 3\n1 4", "graph_header", {True: (5, 3), False: (5, 4)}),
        ("cat,dog" + CHAIN, "graph_header", {True: (15, 14), False: (17, 15)}),
    ],
)
def test_an_ambiguous_graph_asks_and_each_answer_is_obeyed(file, text, option, readings):
    with pytest.raises(ChoiceNeeded, match=rf"(?s)Row 1.*--{option.replace('_', '-')}") as asked:
        read_graph(file(text))
    assert (asked.value.option, set(asked.value.choices)) == (option, set(readings))
    for setting, sizes in readings.items():
        graph = read_graph(file(text), Options(**{option: setting}))
        assert (len(graph.agents), len(graph.edges)) == sizes


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("# only this", "nothing to read"),
        ('a,b\n"b,c\nc,d', "Row 2 opens a quotation mark"),
        ('a,b\n"b,c\n"c,d\nd,e', "Row 2 opens a quotation mark"),
        (",a,b,c\na,0,1,0\nb,1,0,l\nc,0,1,0", "Row 3, column D: “l” is not a number"),
        (",a,b,x\na,0,1,0\nb,1,0,1\nc,0,1,0", "no row is named “x”"),
        ("0 1 0 0 1\n1 0 1 0 0\n0 1 0 1\n0 0 1 0 0\n1 0 0 0 0", "Row 3 has 4 numbers"),
        ("0 1 0 0 1\n1 0 1 0 0\n0 1 0 1 0", "must be square"),
        ("0 1 0\n1 0 1\n0 1 1\n1 1 0\n0 0 1", "must be square"),
        ("name,Loft,Attic,Den,Hut\nAnn,5,3,2,1\nBo,4,4,1,0", "give the file as the values"),
        ("Mary Ann Bob\nBob Cy\nCy Di Lee", "could be part of a name"),
        ("Id,Source,Weight\n1,a,2\n2,b,2\n3,c,1\n4,d,3", "“source” but not “target”"),
        ('// A comment.\n{"nodes": [], "links": []}', "JSON is damaged at line 1"),
        ("dl nr=2 nc=3\ndata:\n0 1 0\n1 0 0", "one number of nodes"),
        ("dl n=3\ndata:\n0 1 0\n1 0 0", "ends in row 3"),
        ("dl n=2 format=edgelist1\ndata:\n1 3", "“3” is not one of the 2 nodes"),
        ("p tw 3 2\n1 2", "promises 2 edges, but the file holds 1"),
        ("p tw 3 1\n1 4", "Line 2 names “4”"),
        ("s td 1 2 2\nb 1 1 2", "tree decomposition"),
        ("*Vertices 2\n*Edges\n1 3", "Line 3: “3” is not one of the 2 vertices"),
        ("graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "names “2”"),
        ("graph [ node [ id 1 ]", "cut off"),
        ("graph { Mary-Ann -- Bo }", "A name with a hyphen needs quotation marks"),
        ("graph { room-1 -- Bo }", "A name with a hyphen needs quotation marks"),
        ("source,target\nAnn,Bo\n,Cy", "Row 3, column A is blank. If “Cy” is tied to “Ann”"),
        ("Id,Source,Type,Weight\n0,a,x,1\n1,b,x,2\n2,c,x,1", "“source” but not “target”"),
        ("Ann\tpp\tBo\nBo\tpp\tCy", "Cytoscape's SIF"),
        ('"SUID","interaction","name"\n"70","pp","Ann (pp) Bo"', "Cytoscape's edge table"),
        ("1 Ann\n2 Bo\n#\n1 2", "TGF"),
        ("graph {\na -- }", "Line 2: expected a name"),
        ("<graphml>\n<graph><node id='a'></graph>", "damaged at line 2"),
        ("<html></html>", "not GraphML or GEXF"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 2", "damaged"),
        ("%%MatrixMarket vector coordinate real general\n2 1\n1 2", "The banner must go on"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 0,5", "Line 3 is not an entry"),
        ('{"nodes": [{"id": "a"}], "links": [{"source": "a", "target": "b"}]}', "Link 1 names “b”"),
        ('{"nodes": [\n}', "line 2, column 1"),
    ],
)
def test_a_broken_graph_is_refused_with_its_cause_and_place(file, text, message):
    with pytest.raises(InputError, match=f"^upload: .*{message}"):
        read_graph(file(text))


@pytest.mark.parametrize(
    "write",
    [nx.write_graphml, nx.write_gexf, nx.write_gml, nx.write_pajek, nx.write_adjlist, nx.write_edgelist],
)
def test_files_that_networkx_writes(tmp_path, write):
    club = nx.karate_club_graph()
    write(club, tmp_path / "club")
    assert shape(read_graph(tmp_path / "club")) == shape(read_graph(club))
    assert len(read_graph(club).edges) == 78


def test_sheets_of_nodes_and_edges(workbook):
    book = workbook(
        Nodes=[["Id", "Label"], [1, "Ann"], [2, "Bo"], [3, "Cy"]],
        Edges=[["Source", "Target"], [1, 2]],
        Scratch=[["x"]],
    )
    graph = read_graph(book)
    assert (shape(graph), graph.ids) == ("Ann-Bo Cy", ("1", "2", "3"))
    assert "Sheets not read: “Scratch”." in graph.notes
