"""One timed average linkage, pdist included: peer.py fastcluster|scipy POINTS DIMENSIONS TREE"""
import json
import resource
import sys
import time

import numpy
from scipy.spatial.distance import pdist

name, points_path, dimensions, tree_path = sys.argv[1:]
if name == "fastcluster":
    from fastcluster import linkage

    # The distances are ours to overwrite, which spares it a copy.
    options = {"preserve_input": False}
else:
    from scipy.cluster.hierarchy import linkage

    options = {}

points = numpy.fromfile(points_path).reshape(-1, int(dimensions))
start = time.perf_counter()
matrix = linkage(pdist(points), "average", **options)
seconds = time.perf_counter() - start
matrix.tofile(tree_path)
kilobytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1024 if sys.platform == "darwin" else 1)
print(json.dumps({"seconds": seconds, "megabytes": kilobytes * 1024 / 1e6}))
