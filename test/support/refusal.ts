import { expect } from "vitest";
import { InputError } from "../../src/base/errors.js";

/** Either `work` refuses its input with a clear error, or its result passes `isSound`. */
export function expectSoundOrRefused(work, isSound) {
  let result;
  try {
    result = work();
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return;
  }
  expect(isSound(result)).toBe(true);
}
