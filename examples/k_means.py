# scikit-learn's k-means as a flat method. It ignores the groups, and so shows what fairness costs.
import json
import pathlib
import sys

import numpy
from sklearn.cluster import KMeans

folder = pathlib.Path(sys.argv[1])
settings = json.loads((folder / "settings.json").read_text())
points = numpy.loadtxt(folder / "points.csv", delimiter=",", ndmin=2)
labels = KMeans(settings["clusters"], n_init=10, random_state=settings["seed"]).fit_predict(points)
numpy.savetxt(folder / "labels.csv", labels, fmt="%d")
