import { inflateSync, strFromU8, strToU8 } from "fflate";

/** Reads the data of a page, which an element holds as deflated JSON in base 64. */
export function unpack<Data>(holder: Element | null): Data {
  return JSON.parse(strFromU8(inflateSync(strToU8(atob(holder?.textContent ?? ""), true))));
}
