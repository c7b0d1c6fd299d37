import { CommanderError } from "commander";
import { codeOf, InputError, SystemError } from "../errors.js";
import { program } from "./program.js";
import { say } from "./progress.js";

/** Runs the command line, and turns its errors into messages and an exit status. */
export async function start(): Promise<void> {
  // A reader that has seen enough, such as `head`, must not end a run.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error) => {
      if (codeOf(error) !== "EPIPE") throw error;
    });
  }
  try {
    await program.parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
    else if (error instanceof InputError || error instanceof SystemError) {
      say(`fairhc: ${error.message}`);
      process.exitCode = error instanceof InputError ? 2 : 1;
    } else throw error;
  }
}
