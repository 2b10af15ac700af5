import pickle
import warnings
from pathlib import Path

import networkx
import numpy
import pytest
import sowing
from sowing import Shape

GRAPHS = sorted((Path(__file__).parents[2] / "graphs").glob("*.ron"))


def test_any_hashable_is_a_vertex():
    vertices = [1, "1", (1, 2), frozenset([3]), "", "é", "e\u0301", 2.5]
    shape = Shape([vertices], rumas=[2.5])
    assert shape.pits == tuple(vertices[:-1])
    assert sowing.count(shape) == sowing.count(Shape.family("path:7"))
    assert sowing.solve(shape, {"e\u0301": 1}).moves[0].walk == ("e\u0301", 2.5)
    assert pickle.loads(pickle.dumps(shape)) == shape == Shape.from_networkx(shape.to_networkx())


@pytest.mark.parametrize("file", GRAPHS, ids=lambda file: file.name)
def test_a_shape_comes_back_from_every_form(file, tmp_path):
    shape = Shape.load(file)
    shape.save(tmp_path / "shape.ron")
    shape.draw(format="dot").save(tmp_path / "shape.dot")
    assert Shape.load(tmp_path / "shape.ron") == Shape.load(tmp_path / "shape.dot") == shape
    assert Shape.from_networkx(shape.to_networkx()) == Shape.from_ron(shape.to_ron()) == shape


def test_networkx_graphs_of_every_kind():
    grid = networkx.grid_2d_graph(2, 4)
    for graph in [grid, grid.to_directed(), networkx.MultiGraph([*grid.edges] * 2)]:
        assert sowing.count(Shape.from_networkx(graph, rumas=[(0, 0)], rule="paths")) == 609913
    assert networkx.utils.edges_equal(Shape.from_networkx(grid, [(0, 0)]).to_networkx().edges, grid.edges)


def test_sage_graphs_and_integers():
    sage = pytest.importorskip("sage.all__sagemath_graphs")
    shape = Shape.from_sage(sage.graphs.CompleteGraph(5), rumas=[sage.Integer(0)], rule="paths")
    assert sowing.count(shape) == sowing.count(Shape.family("tournament:4", undirected=True, rule="paths"))
    assert shape.to_sage() == sage.graphs.CompleteGraph(5) and len(shape.positions) == 5
    path = Shape.from_sage(sage.digraphs.Path(4), rumas="sinks")
    assert sowing.count(path, sage.Integer(3)) == 4 and path.to_sage() == sage.digraphs.Path(4)


def test_a_list_of_edges_in_a_file_says_what_was_assumed(tmp_path):
    (tmp_path / "edges").write_text("2 1\n1 0\n")
    with pytest.warns(UserWarning, match="which way"):
        assert Shape.load(tmp_path / "edges", rumas=[0]).pits == ("2", "1")
    with pytest.raises(FileNotFoundError):
        Shape.load(tmp_path / "absent.ron")


def test_small_things_draw_themselves_and_large_ones_do_not():
    small = Shape.family("wheel:3")
    for thing in [small, small.draw((1, 0, 2)), sowing.game_graph(small), sowing.cycle.stats(4).plot]:
        assert "<svg" in thing._repr_svg_()
    assert Shape.family("grid:60x60")._repr_svg_() is None
    assert sowing.game_graph(Shape.family("grid:4x4"))._repr_svg_() is None


def test_a_file_is_read_as_the_keywords_say(tmp_path):
    (tmp_path / "table").write_text("id|to|from\n#1|R|a\n#2|a|b\n")
    shape = Shape.load(tmp_path / "table", "sinks", columns=["from", 2], delimiter="|", comments=False)
    assert shape.edges == [("a", "R"), ("b", "a")] and 'column "id"' in shape.reading
    (tmp_path / "small").write_text("0 1\n0 0\n")
    with pytest.raises(ValueError, match="--from matrix"):
        Shape.load(tmp_path / "small", "sinks")
    assert Shape.load(tmp_path / "small", "sinks", format="matrix").edges == [("0", "1")]


def test_an_undirected_graph_has_no_sinks():
    with pytest.raises(sowing.InputError, match="undirected"):
        Shape.from_networkx(networkx.petersen_graph(), rumas="sinks")
    assert Shape([(2, 1), (1, 0)], "sinks", undirected=True).rumas == (0,)


@pytest.mark.filterwarnings("error")
def test_a_view_of_edges_is_read_as_pairs():
    pairs = [(2, 1), (1, 0)]
    multi, weighted = networkx.MultiDiGraph(pairs), networkx.DiGraph(pairs)
    for view in [multi.edges, multi.edges(keys=True, data=True), weighted.edges(data="weight", default=0.5)]:
        assert Shape(view, rumas=[0]).edges == pairs
    assert Shape([(2, 1, 0)], rumas=[0]).edges == Shape([(2, 1, 0)], "sinks").edges == pairs
    with pytest.warns(UserWarning, match="undirected=True"):
        Shape(networkx.path_graph(3).edges, rumas=[2])
    for not_edges in [networkx.grid_2d_graph(2, 2), {(0, 1): [(0, 0)]}]:
        with pytest.raises(sowing.InputTypeError):
            Shape(not_edges, rumas=[0])


@pytest.mark.filterwarnings("error")
def test_sage_has_views_and_prints_dictionaries(tmp_path):
    sage = pytest.importorskip("sage.all__sagemath_graphs")
    graph = sage.DiGraph({3: [1, 2], 1: [0], 2: [0]})
    assert sowing.count(Shape(graph.edges(), rumas=[0])) == 8
    for printed in [graph.to_dictionary(), graph.to_dictionary(edge_labels=True)]:
        (tmp_path / "printed").write_text(str(printed))
        assert sowing.count(Shape.load(tmp_path / "printed", rumas=[0])) == 8
    with pytest.raises(sowing.InputError, match="undirected"):
        Shape.from_sage(sage.graphs.PetersenGraph(), "sinks")


@pytest.mark.parametrize(
    ("label", "rumas"),
    [(None, [0]), (None, "sinks"), (0.5, [0]), (0.5, "sinks"), (0, [0]), (7, [0]), (7, "sinks")],
)
def test_a_list_of_labelled_edges_is_warned_of(label, rumas):
    with pytest.warns(UserWarning, match="label"):
        Shape([(2, 1, label), (1, 0, label)], rumas)


def test_attributes_mean_what_they_do_in_a_file(tmp_path):
    graph = networkx.DiGraph([("a", "R")])
    graph.add_edge("a", "b", dir="back")
    networkx.set_node_attributes(graph, {"a": "false", "b": '"0"', "R": "True"}, "ruma")
    with pytest.warns(UserWarning, match="dir=back"):
        shape = Shape.from_networkx(graph)
    assert (shape.rumas, shape.edges) == (("R",), [("a", "R"), ("b", "a")])
    graph.nodes["a"]["ruma"] = "perhaps"
    with pytest.raises(sowing.InputError, match="true or false"):
        Shape.from_networkx(graph)

    wheel = Shape.family("wheel:4", rule="paths")
    wheel.draw(format="graphml").save(tmp_path / "ours.graphml")
    back = Shape.from_networkx(networkx.read_graphml(tmp_path / "ours.graphml"))
    assert (back.rule, back.name, sowing.count(back)) == ("Paths", "wheel:4", sowing.count(wheel))
    networkx.write_graphml(wheel.to_networkx(), tmp_path / "theirs.graphml")
    assert Shape.load(tmp_path / "theirs.graphml") == wheel


def test_a_matrix_is_not_taken_for_chains():
    path = numpy.array([[0, 0, 0, 0], [1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0]])
    for matrix in [path, path.tolist(), path.astype(bool), 2.5 * path]:
        with pytest.raises(sowing.InputError, match="adjacency matrix"):
            Shape(matrix, rumas=[0])
    for rows in [
        [[0, 0], [1, 0]],
        numpy.array([[1, 1], [1, 0]]),
        numpy.array([[1, 2, 3], [2, 1, 0], [3, 0, 1]]),
    ]:
        with pytest.warns(UserWarning, match="read as chains"):
            Shape(rows, rumas=[0])
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        Shape([(0, 1), (1, 0)], rumas=[0])
    as_advised = Shape.from_networkx(networkx.from_numpy_array(path, create_using=networkx.DiGraph), [0])
    assert sorted(as_advised.edges) == [(1, 0), (2, 1), (3, 2)]
    assert Shape(numpy.array([[2, 1], [1, 0]]), rumas=[0]).edges == [(2, 1), (1, 0)]
