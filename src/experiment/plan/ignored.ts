// Finds the settings that a config sweeps and that one of its methods ignores.
import { group } from "d3-array";
import { joined } from "../../base/words.js";
import { OWN_PARAMETERS } from "../../methods/list.js";
import type { MethodEntry } from "../config/entries.js";
import { defaultMethodName, methodsUsedBy, type Parameters, unreadSettingsOf } from "../parameters.js";

export interface IgnoredSetting {
  /** As in the `method` column of trials.csv. */
  method: string;
  /** The config's key. */
  setting: string;
  /** Set if the method tells some of the swept values apart. These are the ones that it does not. */
  values?: string[];
}

/** `trials` are those that the entry expands to, on all its datasets. */
export function ignoredSettingsOf(entry: MethodEntry, trials: Parameters[]): IgnoredSetting[] {
  const lists = entry as unknown as Record<string, unknown[] | undefined>;
  const isSwept = (setting: string): boolean => new Set(lists[setting]).size > 1;
  return [...group(trials, (trial) => entry.name ?? defaultMethodName(trial))].flatMap(([method, own]) => {
    const shared = (["epsilon", "stop", "search", "inside"] as const).filter(isSwept).flatMap((setting) => {
      const byValue = group(own, (trial) => String(trial[setting]));
      const values = [...byValue]
        .filter(([, same]) => same.every((trial) => unreadSettingsOf(trial).includes(setting)))
        .map(([value]) => value);
      if (values.length === byValue.size) return [{ method, setting }];
      return values.length > 1 ? [{ method, setting, values }] : [];
    });
    // Every tree is scored at each value of `clusters`, so none ignores it.
    const others = OWN_PARAMETERS.filter((parameter) => parameter.key !== "clusters" && isSwept(parameter.key))
      .filter(
        (parameter) => !own.some((trial) => methodsUsedBy(trial).some((each) => each.parameters?.includes(parameter))),
      )
      .map(({ key }) => ({ method, setting: key }));
    return [...shared, ...others];
  });
}

/** A sentence for each ignored setting, for the terminal and the page. */
export function describeIgnored(ignored: IgnoredSetting[]): string[] {
  return [...group(ignored, ({ setting, values }) => JSON.stringify([setting, values])).values()].map((same) => {
    const [{ setting, values }] = same;
    const methods = joined(same.map(({ method }) => `“${method}”`));
    const ending = same.length === 1 ? "s" : "";
    const fact = values ? `treat${ending} ${setting}: ${joined(values)} alike` : `ignore${ending} ${setting}`;
    return `${methods} ${fact}, so trials that differ only in that are computed once.`;
  });
}
