import pickle
from pathlib import Path

import networkx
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
