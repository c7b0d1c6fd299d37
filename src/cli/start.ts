import { CommanderError } from "commander";
import { InputError, SystemError } from "../base/errors.js";
import { createProgram } from "./program.js";
import { say } from "./progress.js";

/** Runs the command line, and turns its errors into messages. Returns the exit status. */
export async function start(): Promise<number> {
  try {
    await createProgram().parseAsync();
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if (!(error instanceof InputError || error instanceof SystemError)) throw error;
    say(`fairhc: ${error.message}`);
    return error instanceof InputError ? 2 : 1;
  }
}
