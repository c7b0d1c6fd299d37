"""SciPy's average linkage, as a method for fairhc. It ignores the groups."""
import json, pathlib, sys
import numpy
from scipy.cluster.hierarchy import linkage
from scipy.spatial.distance import pdist

folder = pathlib.Path(sys.argv[1])
gaps = pdist(numpy.loadtxt(folder / "points.csv", delimiter=",", ndmin=2))
if json.loads((folder / "settings.json").read_text())["objective"] != "value":
    gaps = 1 - 1 / (1 + gaps)  # revenue and cost go by similarity
numpy.savetxt(folder / "linkage.csv", linkage(gaps, "average"), delimiter=",")
