"""Times one linkage by fastcluster, with its pdist: fastcluster-peer.py POINTS DIMENSIONS METHOD METRIC

The metric "vector" chooses linkage_vector, which needs no matrix.
"""
import json
import resource
import sys
import time

import fastcluster
import numpy
from scipy.spatial.distance import pdist

points_path, dimensions, method, metric = sys.argv[1:]
points = numpy.fromfile(points_path).reshape(-1, int(dimensions))
start = time.perf_counter()
if metric == "vector":
    linkage = fastcluster.linkage_vector(points, method)
else:
    # fastcluster may overwrite the distances, which spares it a copy.
    linkage = fastcluster.linkage(pdist(points, metric), method, preserve_input=False)
seconds = time.perf_counter() - start
kilobytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1024 if sys.platform == "darwin" else 1)
print(json.dumps({"seconds": seconds, "megabytes": kilobytes * 1024 / 1e6, "linkage": linkage.tolist()}))
