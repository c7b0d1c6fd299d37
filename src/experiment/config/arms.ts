import type { ConfigSettings } from "./schema.js";

/** One of a config's `methods`, with the config's own settings for whatever it leaves out. */
export type Arm = Omit<ConfigSettings, "name" | "methods"> & Partial<NonNullable<ConfigSettings["methods"]>[number]>;

/** A user's method takes the place of the search. */
const NO_SEARCH = "none";

/** A config without `methods` is one arm, which has no name. */
export function armsOf({ name: _name, methods, ...shared }: ConfigSettings): Arm[] {
  return (methods ?? [undefined]).map((own) => ({
    ...shared,
    ...((own?.alpha ?? own?.balance ?? own?.delta) && { alpha: undefined, balance: undefined, delta: undefined }),
    ...((own?.command ?? own?.module) && { search: [NO_SEARCH] }),
    ...own,
  })) as Arm[];
}
