"""What a careful Python user would write with no privacy: a lazy greedy on a dense matrix, in Numba."""

import numba  # type: ignore[import]
import numpy as np
from inputs import Floats
from numpy.typing import NDArray

EARTH_RADIUS = 6371008.8
Singles = NDArray[np.float32]


def in_space(places: Floats) -> Floats:
    """A row for each axis, in metres. Within a city a chord is as good as an arc."""
    lat, lon = np.radians(places[:, 0]), np.radians(places[:, 1])
    return EARTH_RADIUS * np.array([np.cos(lon) * np.cos(lat), np.sin(lon) * np.cos(lat), np.sin(lat)])


@numba.njit(parallel=True, fastmath=True)  # type: ignore[misc]
def fill_worths(agents: Singles, sites: Singles, matrix: Singles) -> None:
    """Coordinates are in units of the scale."""
    east, north, up = agents[0], agents[1], agents[2]
    for site in numba.prange(len(matrix)):
        first, second, third = sites[0, site], sites[1, site], sites[2, site]
        for agent in range(len(east)):
            apart = np.sqrt(
                (east[agent] - first) ** 2 + (north[agent] - second) ** 2 + (up[agent] - third) ** 2
            )
            matrix[site, agent] = np.float32(1) - min(apart, np.float32(1))


@numba.njit(fastmath=True)  # type: ignore[misc]
def pick_lazily(matrix: Singles, rank: int) -> NDArray[np.int64]:
    served = np.zeros(matrix.shape[1], np.float32)
    bounds = np.full(len(matrix), 1e30)
    counted_at = np.full(len(matrix), -1)
    chosen = np.zeros(rank, np.int64)
    for pick in range(rank):
        leader = bounds.argmax()
        while counted_at[leader] < pick:
            worths, gain = matrix[leader], np.float32(0)
            for agent in range(len(served)):
                gain += max(worths[agent], served[agent]) - served[agent]
            bounds[leader], counted_at[leader] = gain, pick
            leader = bounds.argmax()
        chosen[pick], bounds[leader] = leader, -1
        served = np.maximum(served, matrix[leader])
    return chosen


def greedy(agents: Floats, sites: Floats, scale: float, rank: int) -> list[int]:
    origin = in_space(sites[:1])
    near_agents, near_sites = (
        ((in_space(each) - origin) / scale).astype(np.float32) for each in (agents, sites)
    )
    matrix = np.empty((len(sites), len(agents)), np.float32)
    fill_worths(near_agents, near_sites, matrix)
    return [int(site) for site in pick_lazily(matrix, rank)]


def value(agents: Floats, sites: Floats, scale: float) -> float:
    positions = in_space(agents)
    nearest = np.full(len(agents), scale, float)
    for site in in_space(sites).T:
        nearest = np.minimum(nearest, np.sqrt(((positions - site[:, None]) ** 2).sum(axis=0)))
    return float(len(agents) - nearest.sum() / scale)
