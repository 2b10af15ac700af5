"""The stone balance in OR-Tools' CP-SAT, for an acyclic shape whose one Ruma is a sink.

Usage: cp_sat.py THREADS < CASES, where CASES is JSON with the `edges` and the `boards`. Pits are numbered
from 0, and the Ruma comes last. It prints each verdict, and the seconds that the solver alone took.
"""

import json
import sys
from collections import defaultdict
from functools import cache
from typing import Any

from ortools.sat.python import cp_model

MOST_SECONDS = 10


def decide(edges: list[tuple[int, int]], board: list[int], threads: int) -> tuple[bool | None, float]:
    onward = defaultdict(list)
    for source, target in edges:
        onward[source].append(target)

    @cache
    def lengths(vertex: int) -> frozenset[int]:
        return frozenset(
            [0] if vertex == len(board) else (1 + rest for to in onward[vertex] for rest in lengths(to))
        )

    model, total = cp_model.CpModel(), sum(board)
    leaving: dict[tuple[int, int], list[Any]] = defaultdict(list)
    entering: dict[tuple[int, int], list[Any]] = defaultdict(list)
    for source, target in edges:
        for rest in lengths(target):
            walks = model.new_int_var(0, total, "")
            leaving[source, rest + 1].append(walks)
            entering[target, rest].append(walks)
    for pit, stones in enumerate(board):
        starts = {steps: model.new_int_var(0, total, "") for steps in lengths(pit)}
        for steps, started in starts.items():
            model.add(sum(leaving[pit, steps]) == sum(entering[pit, steps]) + started)
        dropped = sum(walks for steps in starts for walks in entering[pit, steps])
        model.add(sum(steps * started for steps, started in starts.items()) == stones + dropped)
        if stones:
            model.add(sum(started for steps, started in starts.items() if steps >= stones) >= 1)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = threads, MOST_SECONDS
    status = solver.solve(model)
    return (None if status == cp_model.UNKNOWN else status != cp_model.INFEASIBLE), solver.wall_time


if __name__ == "__main__":
    cases = json.load(sys.stdin)
    print(json.dumps([decide(cases["edges"], board, int(sys.argv[1])) for board in cases["boards"]]))
