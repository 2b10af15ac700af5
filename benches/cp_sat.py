"""The stone balance in OR-Tools' CP-SAT, for an acyclic shape.

Usage: cp_sat.py THREADS SECONDS < CASES, where CASES is JSON with the `edges` and the `boards`. Pits are
numbered from 0, and the Rumas come last. For each board it prints the fewest moves, false for a loss or null
if it ran out of time, and the seconds that the solver alone took.
"""

import json
import sys
from collections import defaultdict
from functools import cache
from typing import Any

from ortools.sat.python import cp_model


def balance(edges: list[tuple[int, int]], board: list[int]) -> tuple[cp_model.CpModel, Any]:
    """The model, and its number of moves."""
    onward = defaultdict(list)
    for source, target in edges:
        onward[source].append(target)

    @cache
    def lengths(vertex: int) -> frozenset[int]:
        ending_here = [0] if vertex >= len(board) else []
        return frozenset(ending_here + [1 + rest for to in onward[vertex] for rest in lengths(to)])

    model, total = cp_model.CpModel(), sum(board)
    leaving: dict[tuple[int, int], list[Any]] = defaultdict(list)
    entering: dict[tuple[int, int], list[Any]] = defaultdict(list)
    for source, target in edges:
        for rest in lengths(target):
            walks = model.new_int_var(0, total, "")
            leaving[source, rest + 1].append(walks)
            entering[target, rest].append(walks)
    plays: list[Any] = []
    for pit, stones in enumerate(board):
        starts = {steps: model.new_int_var(0, total, "") for steps in lengths(pit)}
        plays += starts.values()
        for steps, started in starts.items():
            model.add(sum(leaving[pit, steps]) == sum(entering[pit, steps]) + started)
        dropped = sum(walks for steps in starts for walks in entering[pit, steps])
        model.add(sum(steps * started for steps, started in starts.items()) == stones + dropped)
        if stones:
            model.add(sum(started for steps, started in starts.items() if steps >= stones) >= 1)
    passed = [(ruma, steps) for ruma, steps in leaving if ruma >= len(board)]
    for place in passed:
        model.add(sum(leaving[place]) == sum(entering[place]))
    # If no walk passes a Ruma, all wins are equally long.
    if passed:
        model.minimize(sum(plays))
    return model, sum(plays)


def decide(model: cp_model.CpModel, moves: Any) -> tuple[int | bool | None, float]:
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = int(sys.argv[1])
    solver.parameters.max_time_in_seconds = float(sys.argv[2])
    status = solver.solve(model)
    if status == cp_model.OPTIMAL:
        return solver.value(moves), solver.wall_time
    return (False if status == cp_model.INFEASIBLE else None), solver.wall_time


if __name__ == "__main__":
    cases = json.load(sys.stdin)
    print(json.dumps([decide(*balance(cases["edges"], board)) for board in cases["boards"]]))
