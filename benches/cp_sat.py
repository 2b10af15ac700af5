"""The stone balance in OR-Tools' CP-SAT, for an acyclic shape.

Usage: cp_sat.py THREADS SECONDS < CASES, where CASES is JSON with the `edges`, and either `boards` or a
`partial` board. Pits are numbered from 0, and the Rumas come last. A partial board has `pits`, a list with
the least and the most stones of each pit, where null is no bound, and says whether the shape is `endless`.

For each board it prints an answer and the seconds that the solver alone took. The answer is the fewest moves,
or for a partial board the fewest stones. It is false if there is no win, and null if the time ran out.
"""

import json
import sys
from collections import defaultdict
from functools import cache
from typing import Any

from ortools.sat.python import cp_model

# CP-SAT needs a bound on every unknown, and an endless shape has none.
MOST_STONES_IF_ENDLESS = 10**6


class Graph:
    def __init__(self, edges: list[tuple[int, int]], pits: int) -> None:
        self.edges = edges
        self.pits = pits
        self.onward = defaultdict(list)
        for source, target in edges:
            self.onward[source].append(target)
        self.lengths = cache(self.find_lengths)

    def find_lengths(self, vertex: int) -> frozenset[int]:
        """The lengths of the walks from a vertex to the Rumas."""
        ending_here = [0] if vertex >= self.pits else []
        return frozenset(ending_here + [1 + rest for to in self.onward[vertex] for rest in self.lengths(to)])


class Walks:
    """Counts walks as a flow on pairs of a vertex and the steps that are left."""

    def __init__(self, graph: Graph, most: int, is_endless: bool = False) -> None:
        self.model = cp_model.CpModel()
        self.leaving: dict[tuple[int, int], list[Any]] = defaultdict(list)
        self.entering: dict[tuple[int, int], list[Any]] = defaultdict(list)
        for source, target in graph.edges:
            for rest in graph.lengths(target):
                walks = self.model.new_int_var(0, most, "")
                self.leaving[source, rest + 1].append(walks)
                self.entering[target, rest].append(walks)
        self.fed: dict[int, list[Any]] = defaultdict(list)
        self.starts = []
        for pit in range(graph.pits):
            starts = {steps: self.model.new_int_var(0, most, "") for steps in graph.lengths(pit)}
            self.starts.append(starts)
            for steps, started in starts.items():
                if is_endless and not self.entering[pit, steps]:
                    self.fed[steps].append(self.model.new_int_var(0, most, ""))
                    self.entering[pit, steps].append(self.fed[steps][-1])
                self.model.add(sum(self.leaving[pit, steps]) == sum(self.entering[pit, steps]) + started)
        self.passed = [(ruma, steps) for ruma, steps in self.leaving if ruma >= graph.pits]
        for place in self.passed:
            self.model.add(sum(self.leaving[place]) == sum(self.entering[place]))

    def balance(self, pit: int, stones: Any) -> None:
        starts = self.starts[pit]
        dropped = sum(walks for steps in starts for walks in self.entering[pit, steps])
        self.model.add(sum(steps * started for steps, started in starts.items()) == stones + dropped)


def fewest_moves(edges: list[tuple[int, int]], board: list[int]) -> tuple[cp_model.CpModel, Any]:
    """The model, and its number of moves."""
    walks = Walks(Graph(edges, len(board)), sum(board))
    for pit, stones in enumerate(board):
        walks.balance(pit, stones)
        if stones:
            walks.model.add(sum(plays for steps, plays in walks.starts[pit].items() if steps >= stones) >= 1)
    moves = sum(plays for starts in walks.starts for plays in starts.values())
    # If no walk passes a Ruma, all wins are equally long.
    if walks.passed:
        walks.model.minimize(moves)
    return walks.model, moves


def fewest_stones(
    edges: list[tuple[int, int]], pits: list[tuple[int, int | None]], endless: bool
) -> tuple[cp_model.CpModel, Any]:
    """The model, and the total of its board."""
    graph = Graph(edges, len(pits))
    longest = [max(graph.lengths(pit), default=0) for pit in range(len(pits))]
    most = MOST_STONES_IF_ENDLESS if endless else sum(longest)
    walks = Walks(graph, most, endless)
    model = walks.model
    board = [model.new_int_var(0, bound, "") for bound in longest]
    for pit, (least, greatest) in enumerate(pits):
        model.add(board[pit] >= least)
        if greatest is not None:
            model.add(board[pit] <= greatest)
        walks.balance(pit, board[pit])
        if len(walks.starts[pit]) > 1:
            first_play = {steps: model.new_bool_var("") for steps in walks.starts[pit]}
            model.add_at_most_one(first_play.values())
            model.add(board[pit] <= sum(steps * is_first for steps, is_first in first_play.items()))
            for steps, is_first in first_play.items():
                model.add(is_first <= walks.starts[pit][steps])

    total = model.new_int_var(0, most, "")
    banked = [flow for (vertex, _), flows in walks.entering.items() if vertex >= len(pits) for flow in flows]
    model.add(total == sum(banked))
    if not endless:
        model.add(total == sum(board))
    if not walks.passed and all(len(starts) <= 1 for starts in walks.starts):
        add_rows(walks, board, longest, total, most)
    model.minimize(total)
    return model, total


def add_rows(walks: Walks, board: list[Any], distances: list[int], total: Any, most: int) -> None:
    """On a graded shape, the rounding of each row's sums carries the lower bound."""
    model = walks.model
    entering_nearer = total
    for distance in range(1, max(distances) + 1):
        row = [pit for pit, of_pit in enumerate(distances) if of_pit == distance]
        plays, stones, entering, leaving = (model.new_int_var(0, most, "") for _ in range(4))
        model.add(plays == sum(walks.starts[pit][distance] for pit in row))
        model.add(stones == sum(board[pit] for pit in row))
        model.add(entering == sum(flow for pit in row for flow in walks.entering[pit, distance]))
        model.add(distance * plays == stones + entering)
        model.add(leaving == entering + plays)
        # The flow that leaves a row enters the next, except for what an endless shape feeds in there.
        model.add(leaving == entering_nearer - sum(walks.fed[distance - 1]))
        entering_nearer = entering


def decide(model: cp_model.CpModel, objective: Any) -> tuple[int | bool | None, float]:
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = int(sys.argv[1])
    solver.parameters.max_time_in_seconds = float(sys.argv[2])
    status = solver.solve(model)
    if status == cp_model.OPTIMAL:
        return solver.value(objective), solver.wall_time
    return (False if status == cp_model.INFEASIBLE else None), solver.wall_time


if __name__ == "__main__":
    cases = json.load(sys.stdin)
    if "partial" in cases:
        print(json.dumps([decide(*fewest_stones(cases["edges"], **cases["partial"]))]))
    else:
        print(json.dumps([decide(*fewest_moves(cases["edges"], board)) for board in cases["boards"]]))
