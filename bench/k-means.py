"""The unfair version of `fairhc cluster`: read a table, and run k-means for each K from 2 to 30 on the same features.

Usage: python3 k-means.py FILE SEPARATOR PROTECTED [COLUMN,NAMES]
"""
import resource
import sys

import pandas as pd
from sklearn.cluster import KMeans

path, separator, protected, *names = sys.argv[1:]
table = pd.read_csv(path, sep=separator, names=names[0].split(",") if names else None, skipinitialspace=True, na_values="?")
table = table.drop(columns=protected)
numbers = table.select_dtypes("number")
scaled = ((numbers - numbers.mean()) / numbers.std(ddof=0)).clip(-3, 3)
points = scaled.join(pd.get_dummies(table.drop(columns=numbers.columns), dtype=float)).to_numpy()
for clusters in range(2, 31):
    KMeans(clusters, n_init=1, random_state=0).fit(points)
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000)
