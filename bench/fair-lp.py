"""Fair k-means by the assignment LP of Bera et al. (NeurIPS 2019), iterated: fair-lp.py POINTS DIMENSIONS CLUSTERS DELTA

Prints each point's cluster as JSON. The few points that the LP splits go where most of them is, so a cluster may miss
its bounds by some rows.
"""
import json
import sys

import numpy
from scipy import sparse
from scipy.cluster.vq import kmeans2
from scipy.optimize import linprog
from scipy.spatial.distance import cdist

STARTS = 10
LLOYD_STEPS = 50
MOST_ROUNDS = 30
SETTLED = 1e-4  # of the variance


def fair_shares(costs, colors, delta):
    """The cheapest fractional assignment that keeps each group within its bounds in every cluster."""
    count, clusters = costs.shape
    is_color = numpy.eye(colors.max() + 1)[colors].T
    shares = is_color.mean(axis=1, keepdims=True)
    excess = numpy.vstack([is_color - shares / (1 - delta), shares * (1 - delta) - is_color])
    result = linprog(
        (costs - costs.min(axis=1, keepdims=True)).ravel(),
        A_ub=sparse.kron(excess, sparse.eye(clusters), format="csr"),
        b_ub=numpy.zeros(len(excess) * clusters),
        A_eq=sparse.kron(sparse.eye(count), numpy.ones((1, clusters)), format="csr"),
        b_eq=numpy.ones(count),
        method="highs-ds",
        options={"presolve": False},
    )
    if not result.success:
        sys.exit(result.message)
    return result.x.reshape(count, clusters)


def main(points_path, dimensions, clusters, delta):
    points = numpy.fromfile(points_path).reshape(-1, int(dimensions))
    colors = numpy.fromfile(points_path + ".groups", dtype=numpy.uint8)
    starts = [kmeans2(points, int(clusters), LLOYD_STEPS, minit="++", seed=seed)[0] for seed in range(STARTS)]
    centers = min(starts, key=lambda start: cdist(points, start, "sqeuclidean").min(axis=1).sum())
    total = ((points - points.mean(axis=0)) ** 2).sum()
    last = numpy.inf
    for _ in range(MOST_ROUNDS):
        costs = cdist(points, centers, "sqeuclidean")
        shares = fair_shares(costs, colors, float(delta))
        sizes = shares.sum(axis=0)
        centers[sizes > 0] = (shares.T @ points)[sizes > 0] / sizes[sizes > 0, None]
        within = (shares * costs).sum()
        if last - within < SETTLED * total:
            break
        last = within
    print(json.dumps({"labels": shares.argmax(axis=1).tolist()}))


main(*sys.argv[1:])
