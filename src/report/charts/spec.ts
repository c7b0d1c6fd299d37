// Charts are put together from parts that have Vega-Lite's own types, so that the compiler checks every spec.
import type { TopLevelSpec } from "vega-lite";
import type { ColorDef, PositionFieldDef, ShapeDef, StringFieldDef } from "vega-lite/types_unstable/channeldef.js";
import type { Encoding as EncodingOf } from "vega-lite/types_unstable/encoding.js";
import type { LayerSpec, NonNormalizedSpec, UnitSpec } from "vega-lite/types_unstable/spec/index.js";

export type { Transform } from "vega-lite/types_unstable/transform.js";

type Without<Union, Key extends PropertyKey> = Union extends unknown ? Omit<Union, Key> : never;

/** A body is a whole spec without the keys that `chartOf` adds to every chart. */
export type ChartBody = Without<TopLevelSpec, "$schema" | "config" | "description">;
/** A panel is one part of a concatenated chart. */
export type Panel = NonNormalizedSpec;
export type Layer = LayerSpec<string> | UnitSpec<string>;
export type Encoding = EncodingOf<string>;
export type PositionChannel = PositionFieldDef<string>;
export type ColorChannel = ColorDef<string>;
export type ShapeChannel = ShapeDef<string>;
export type TooltipField = StringFieldDef<string>;
