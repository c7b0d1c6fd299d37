# The fair assignment of Bera, Chakrabarty, Flores and Negahbani (NeurIPS 2019), written from the paper's description.
# It takes k-means' centres, divides each point among them by a linear program within the bounds, and then rounds.
import json
import pathlib
import sys

import numpy
from scipy import sparse
from scipy.optimize import linprog
from sklearn.cluster import KMeans

folder = pathlib.Path(sys.argv[1])
settings = json.loads((folder / "settings.json").read_text())
points = numpy.loadtxt(folder / "points.csv", delimiter=",", ndmin=2)
groups = numpy.loadtxt(folder / "colors.csv", dtype=int)
count, clusters = len(points), settings["clusters"]
costs = KMeans(clusters, n_init=10, random_state=settings["seed"]).fit(points).transform(points) ** 2


def totals(members):
    """Gives the matrix that sums, for each cluster, the parts that it has of these points."""
    return sparse.kron(members[None, :].astype(float), sparse.eye(clusters))


def cheapest_assignment(rows, limits):
    """Divides each point among the clusters, so that rows @ parts <= limits. The simplex method returns a vertex."""
    whole = sparse.kron(sparse.eye(count), numpy.ones((1, clusters)))
    solved = linprog(costs.ravel(), sparse.vstack(rows), limits, whole, numpy.ones(count), method="highs-ds")
    if not solved.success:
        sys.exit(solved.message)
    return solved.x


sizes = totals(numpy.ones(count))
by_group = [totals(groups == group) for group in range(len(settings["shares"]))]
bounds = [row for own, (least, most) in zip(by_group, settings["shares"]) for row in (least * sizes - own, own - most * sizes)]
parts = cheapest_assignment(bounds, numpy.zeros(len(bounds) * clusters))

# The rounding keeps each cluster's size, and its count of each group, within one of the fractional one. With disjoint
# groups that is a flow, whose vertices are whole. So a bound may be missed by a point or two, as the paper allows.
sums = sparse.vstack([sizes, *by_group])
reached = (sums @ parts).round(6)
rounded = cheapest_assignment([sums, -sums], numpy.concatenate([numpy.ceil(reached), -numpy.floor(reached)]))
numpy.savetxt(folder / "labels.csv", rounded.reshape(count, clusters).argmax(axis=1), fmt="%d")
