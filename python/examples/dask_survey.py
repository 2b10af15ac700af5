"""Counts the game on every small connected graph, spread over Dask's workers.

It starts a cluster on this machine. Give `Client` a scheduler's address to use a real one.
"""

import networkx
import sowing
from distributed import Client


def main() -> None:
    graphs = [graph for graph in networkx.graph_atlas_g() if len(graph) == 6 and networkx.is_connected(graph)]
    shapes = [sowing.Shape.from_networkx(graph, rumas=[0], rule="paths") for graph in graphs]
    with Client(n_workers=2, threads_per_worker=1, dashboard_address=None) as client:
        results = client.gather(client.map(sowing.winning_boards, shapes, timeout=60))
    counts = [boards.count() for boards in results]
    print(f"{len(counts)} graphs have from {min(counts)} to {max(counts)} winning boards")


if __name__ == "__main__":
    main()
