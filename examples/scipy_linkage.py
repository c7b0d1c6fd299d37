"""SciPy's average linkage, as a method for fairhc. It ignores the colours."""
import sys
from pathlib import Path

import numpy
from scipy.cluster.hierarchy import linkage

folder = Path(sys.argv[1])
points = numpy.loadtxt(folder / "points.csv", delimiter=",", ndmin=2)
numpy.savetxt(folder / "linkage.csv", linkage(points, "average"), delimiter=",")
