"""Baselines that need no hushpick: noisy counts, and then an ordinary solver.

Each is private for add-remove neighbours, but for its floating-point noise, which is only for measuring.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from inputs import Floats

METRES_PER_DEGREE = 111195
# A count below so many noise scales is taken for nobody.
CLEAR_SCALES = 2
DEEPEST_CELL = 10

Baseline = Callable[[float, np.random.Generator], list[int]]


@dataclass
class Counted:
    """An agent's value for a set is the largest of its worths, which have a row for each item."""

    worths: Floats
    baselines: dict[str, Baseline]

    def value(self, chosen: list[int]) -> float:
        return float(self.worths[chosen].max(axis=0).sum())


def local_search(worths: Floats, people: Floats, parts: Sequence[str], limit: int) -> list[int]:
    """Fills each part up to the limit greedily, and then replaces the oldest pick until all have stayed."""
    part_of = np.unique(parts, return_inverse=True)[1]
    rank = int(np.minimum(np.bincount(part_of), limit).sum())
    weighted = (worths * people).astype(np.float32)
    chosen: list[int] = []
    stayed = 0
    for _ in range(6 * rank):
        dropped = chosen.pop(0) if len(chosen) == rank else None
        totals = np.maximum(weighted, weighted[chosen].max(axis=0, initial=0)).sum(axis=1)
        totals[np.bincount(part_of[chosen], minlength=len(parts))[part_of] >= limit] = -1
        totals[chosen] = -1
        chosen.append(int(totals.argmax()))
        stayed = stayed + 1 if chosen[-1] == dropped else 0
        if stayed == rank:
            break
    return chosen


def quadtree(points: Floats, corners: Floats, epsilon: float, random: np.random.Generator) -> Floats:
    """PrivTree (Zhang, Xiao and Xie 2016), with half of epsilon for its shape: places and their counts."""
    shape_scale, count_scale = 14 / 3 / epsilon, 2 / epsilon
    bias = shape_scale * math.log(4)
    quarters = np.array([(0, 0), (0, 1), (1, 0), (1, 1)])
    inside = ((points >= corners[0]) & (points < corners[1])).all(axis=1)
    cells, rows = [(points[inside], corners[0], 0)], []
    while cells:
        held, corner, depth = cells.pop()
        half = (corners[1] - corners[0]) / 2 ** (depth + 1)
        if depth < DEEPEST_CELL and max(len(held) - depth * bias, -bias) > random.laplace(0, shape_scale):
            quarter_of = (held >= corner + half) @ np.array([2, 1])
            cells += [(held[quarter_of == at], corner + half * quarters[at], depth + 1) for at in range(4)]
        elif (count := len(held) + random.laplace(0, count_scale)) > CLEAR_SCALES * count_scale:
            rows += [[*(corner + half * (quarter + 0.5)), count / 4] for quarter in quarters]
    return np.array(rows).reshape(-1, 3)


def on_places(agents: Floats, places: Floats, scale: float, parts: Sequence[str], limit: int) -> Counted:
    """For `facility`, on a flat map of the city."""
    stretch = METRES_PER_DEGREE * np.array([1, math.cos(math.radians(places[:, 0].mean()))])
    points, sites = agents * stretch, places * stretch

    def worths_at(spots: Floats) -> Floats:
        apart = np.hypot(sites[:, :1] - spots[:, 0], sites[:, 1:] - spots[:, 1])
        return np.asarray(np.maximum(0, 1 - apart / scale))

    def solve(spots: Floats, people: Floats, random: np.random.Generator) -> list[int]:
        if len(spots) == 0:
            spots, people = sites, random.random(len(sites))
        return local_search(worths_at(spots), people, parts, limit)

    worths = worths_at(points)
    nearest = np.bincount(worths.argmax(axis=0)[worths.any(axis=0)], minlength=len(sites))

    def by_sites(epsilon: float, random: np.random.Generator) -> list[int]:
        counts = nearest + random.laplace(0, 1 / epsilon, len(sites))
        clear = counts > CLEAR_SCALES / epsilon
        return solve(sites[clear], counts[clear], random)

    def by_quadtree(epsilon: float, random: np.random.Generator) -> list[int]:
        rows = quadtree(
            points, np.array([sites.min(axis=0) - 2000, sites.max(axis=0) + 2000]), epsilon, random
        )
        return solve(rows[:, :2], rows[:, 2], random)

    return Counted(worths, {"site counts": by_sites, "quadtree counts": by_quadtree})


def on_baskets(baskets: Sequence[Sequence[str]], names: Sequence[str], rank: int) -> Counted:
    """For `coverage`: everybody divides one vote among their items, and the most votes win."""
    number = {name: at for at, name in enumerate(names)}
    worths = np.zeros((len(names), len(baskets)))
    for agent, basket in enumerate(baskets):
        worths[[number[name] for name in basket], agent] = 1
    votes = (worths / worths.sum(axis=0)).sum(axis=1)

    def by_items(epsilon: float, random: np.random.Generator) -> list[int]:
        return [int(item) for item in np.argsort(votes + random.laplace(0, 1 / epsilon, len(votes)))[-rank:]]

    return Counted(worths, {"item counts": by_items})
