/** A fault in what the user gave us. Its message names the cause and the fix; the command exits with status 2. */
export class InputError extends Error {
  override name = "InputError";
}

/** A request that is well formed, but that these points cannot meet. An experiment records it and goes on. */
export class InfeasibleError extends InputError {
  override name = "InfeasibleError";
}

/** A fault of the machine or the compute cluster. The command shows no stack trace, and exits with status 1. */
export class SystemError extends Error {
  override name = "SystemError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function codeOf(error: unknown): string | undefined {
  return (error as { code?: string } | undefined)?.code;
}
