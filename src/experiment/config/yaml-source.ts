import { type Document, isCollection, isMap, isNode, isSeq, LineCounter, parseDocument, visit } from "yaml";
import { InputError, messageOf } from "../../base/errors.js";
import { enforceLimit, LIMITS, limitMessage } from "../../base/limits.js";

export interface YamlSource {
  value: unknown;
  /** The line of the deepest key or item on the path that the text has. */
  lineOf(path: PropertyKey[]): number;
}

export type Mapping = Record<string, unknown>;

export function isMapping(value: unknown): value is Mapping {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

export function parseYaml(content: string, name: string): YamlSource {
  const text = content.replace(/\r\n?/g, "\n");
  const lines = new LineCounter();
  const document = parseDocument(text, { lineCounter: lines, merge: true, prettyErrors: false, logLevel: "error" });
  requireWithinLimits(document, name);
  const [error] = document.errors;
  if (error) {
    const cause = error.code === "MULTIPLE_DOCS" ? "a config is one document" : error.message;
    throw new InputError(`${name}:${lines.linePos(error.pos[0]).line}: this is not valid YAML: ${cause}.`);
  }
  return { value: toValue(document, name), lineOf: (path) => lines.linePos(offsetOf(document, path)).line || 1 };
}

function requireWithinLimits(document: Document, name: string): void {
  let aliases = 0;
  visit(document, {
    Collection: (_key, _node, ancestors) =>
      enforceLimit("configDepth", 1 + ancestors.filter(isCollection).length, name, "Flatten it."),
    Alias(_key, alias, ancestors) {
      enforceLimit("configAliases", ++aliases, name, "Write the values out.");
      if (ancestors.includes(alias.resolve(document) ?? alias))
        throw new InputError(`${name}: the alias *${alias.source} contains itself.`);
    },
  });
}

function toValue(document: Document, name: string): unknown {
  try {
    return document.toJS({ maxAliasCount: LIMITS.configAliases.most });
  } catch (error) {
    if (/alias count/i.test(messageOf(error)))
      throw new InputError(limitMessage("configAliases", name, "Write the values out."));
    throw new InputError(`${name}: this is not valid YAML: ${messageOf(error)}.`);
  }
}

function offsetOf(document: Document, path: PropertyKey[]): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const part of path) {
    const pair = isMap(node) ? node.items.find(({ key }) => String(key) === String(part)) : undefined;
    const marker = isSeq(node) ? node.items[Number(part)] : pair?.key;
    if (!isNode(marker)) break;
    offset = marker.range?.[0] ?? offset;
    node = pair ? pair.value : marker;
  }
  return offset;
}
