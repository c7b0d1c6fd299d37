import type { ConfigSettings } from "./schema.js";

/** One of a config's `methods`, with the config's own settings for whatever it leaves out. */
export type MethodEntry = Omit<ConfigSettings, "name" | "methods"> &
  Partial<NonNullable<ConfigSettings["methods"]>[number]>;

/** A user's method takes the place of the search. */
const NO_SEARCH = "none";

/** A config without `methods` is one entry, which has no name. */
export function methodEntriesOf({ name: _name, methods, ...shared }: ConfigSettings): MethodEntry[] {
  return (methods ?? [undefined]).map((own) => ({
    ...shared,
    ...((own?.alpha ?? own?.balance ?? own?.delta) && { alpha: undefined, balance: undefined, delta: undefined }),
    ...((own?.command ?? own?.module) && { search: [NO_SEARCH] }),
    ...own,
  })) as MethodEntry[];
}
