"""Recomputes each effects.csv from the trials.csv beside it, and prints how many rows it checked."""
import sys

import numpy
import pandas
from scipy import stats

OF_A_CUT = "explained_variance sum_of_squares cut_balance additive_violation largest_cluster_share unfair_points_share group_cost_ratio ari".split()

checked = 0
for folder in sys.argv[1:]:
    trials, effects = (pandas.read_csv(f"{folder}/{name}.csv", dtype=str, keep_default_na=False) for name in ("trials", "effects"))
    trials = trials[trials.status == "ok"].to_dict("records")
    settings = list(effects.columns[4 : effects.columns.get_loc("seeds")])
    # These belong to a method, and so differ between the two sides of a change of method.
    of_method = {"search", "tree", "tuned_clusters", "constraint", "alpha", "delta", "epsilon", "stop", "inside"}

    def values(row, side):
        found = [trial for trial in trials if trial[row["setting"]] == row[side] and trial[row["measure"]] != ""]
        if row["cut"] == "" and row["setting"] != "cut" and row["measure"] in OF_A_CUT:
            found = [trial for trial in found if trial["cut"] == "10"]
        for name in (name for name in settings if row[name] != "" and name != row["setting"]):
            same = [trial for trial in found if trial[name] == row[name]]
            is_own = row["setting"] == "method" and side == "from" and (name in of_method or name.startswith("option_"))
            found = same if same or not is_own else found
        return pandas.Series({trial["seed"]: float(trial[row["measure"]]) for trial in found}, dtype=float)

    p_values = []
    for row in effects.to_dict("records"):
        gaps = (values(row, "to") - values(row, "from")).dropna()
        assert len(gaps) == int(row["seeds"]) and numpy.isclose(gaps.mean(), float(row["difference"]), atol=1e-12), row
        if len(gaps) == 1:
            assert row["low"] == row["high"] == row["p_value"] == "", row
            p_values.append(numpy.nan)
            continue
        margin = stats.t.ppf(0.975, len(gaps) - 1) * stats.sem(gaps)
        p = stats.ttest_1samp(gaps, 0).pvalue if gaps.std() > 0 else float(gaps.mean() == 0)
        expected = [gaps.mean() - margin, gaps.mean() + margin, p]
        assert numpy.allclose(expected, [float(row[name]) for name in ("low", "high", "p_value")], rtol=1e-5, atol=1e-7), row
        p_values.append(p)

    numeric = effects.setting.isin(["alpha", "delta", "size", "epsilon", "cut"]) | effects.setting.str.startswith("option_")
    cells = effects.assign(p=p_values, to=effects.to.where(~numeric, "")).dropna(subset="p")
    for _, cell in cells.groupby(["setting", "to", "method", "measure", "objective"]):
        cell = cell.sort_values("p")
        holm = (cell.p * numpy.arange(len(cell), 0, -1)).cummax().clip(upper=1)
        assert numpy.allclose(holm, cell.p_holm.astype(float), rtol=1e-5, atol=1e-6), cell
    checked += len(effects)
print(checked)
