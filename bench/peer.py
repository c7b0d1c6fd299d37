"""One timed linkage, pdist included: peer.py fastcluster[-ward[-matrix]] POINTS DIMENSIONS TREE"""
import json
import resource
import sys
import time

import fastcluster
import numpy
from scipy.spatial.distance import pdist

name, points_path, dimensions, tree_path = sys.argv[1:]
points = numpy.fromfile(points_path).reshape(-1, int(dimensions))
start = time.perf_counter()
if name == "fastcluster-ward":
    matrix = fastcluster.linkage_vector(points, "ward")
else:
    # The distances are ours to overwrite, which spares it a copy.
    method = "ward" if name == "fastcluster-ward-matrix" else "average"
    matrix = fastcluster.linkage(pdist(points), method, preserve_input=False)
seconds = time.perf_counter() - start
matrix.tofile(tree_path)
kilobytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1024 if sys.platform == "darwin" else 1)
print(json.dumps({"seconds": seconds, "megabytes": kilobytes * 1024 / 1e6}))
