export type OnProgress = (share: number) => void;

/** Turns the progress of a phase into that of the whole, of which it spans these shares. */
export function phase(onProgress: OnProgress | undefined, from: number, to: number): OnProgress | undefined {
  return onProgress && ((share) => onProgress(from + (to - from) * share));
}
