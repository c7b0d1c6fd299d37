import * as vega from "vega";
import { compile, type TopLevelSpec } from "vega-lite";

type Text = { fontSize?: number };

/** Node cannot measure text, and Vega's own guess is far too wide. One guess for both also keeps a page from jumping. */
(vega as unknown as { textMetrics: { width(item: Text, text: unknown): number } }).textMetrics.width = (item, text) => {
  const ems = Array.from(String(text ?? ""), (letter) =>
    letter >= "\u2e80" ? 1 : /[ijlt.,:;' ()]/.test(letter) ? 0.32 : /[mwMW%]/.test(letter) ? 0.88 : 0.6,
  );
  const width = (item.fontSize ?? 11) * ems.reduce((total, em) => total + em, 0);
  return Math.ceil(width);
};

/** This works both in Node and in a browser. Vega's warnings go to the console. */
export function viewOf(spec: TopLevelSpec, options: vega.ViewOptions): vega.View {
  return new vega.View(vega.parse(compile(structuredClone(spec)).spec), { logLevel: vega.Warn, ...options });
}
