"""Writes a matrix of distances between sampled rows, and prints the variance that ten clusters of SciPy's Ward explain.

Usage: python3 matrices.py DATA_FOLDER gower|cityblock|jaccard ROWS OUT_FOLDER
"""
import sys

import numpy
import pandas
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import pdist, squareform

data, kind, count, out = sys.argv[1:]
if kind == "jaccard":
    table = pandas.read_csv(f"{data}/adult.data", header=None, skipinitialspace=True).sample(int(count), random_state=0)
    groups, pairs = table[9], pdist(pandas.get_dummies(table[[1, 3, 5, 6, 7, 8]]).to_numpy(bool), "jaccard")
else:
    table = pandas.read_csv(f"{data}/bank-full.csv", sep=";").sample(int(count), random_state=0)
    groups, numbers = table.pop("marital"), table.select_dtypes("number")
    if kind == "cityblock":
        pairs = pdist(numbers / numbers.std(), "cityblock")
    else:
        categories = pandas.get_dummies(table.drop(columns=numbers.columns), dtype=float) / 2
        pairs = pdist((numbers / (numbers.max() - numbers.min())).join(categories), "cityblock") / table.shape[1]

matrix = squareform(pairs)
numpy.save(f"{out}/matrix.npy", matrix)
groups.rename("group").to_csv(f"{out}/groups.csv", index=False)
labels = fcluster(linkage(pairs, "ward"), 10, "maxclust")
squares = lambda members: (matrix[numpy.ix_(members, members)] ** 2).sum() / members.sum()
print(1 - sum(squares(labels == label) for label in set(labels)) / squares(labels > 0))
