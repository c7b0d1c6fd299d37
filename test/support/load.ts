import { definitionSchema } from "../../src/datasets/definition.js";
import { DatasetLoader, dataFile } from "../../src/datasets/loader.js";

export function load(content, settings = {}) {
  const definition = definitionSchema.parse({ name: "test", file: "test.csv", protected: "sex", ...settings });
  return new DatasetLoader().load(dataFile("test.csv", Buffer.from(content)), definition);
}
