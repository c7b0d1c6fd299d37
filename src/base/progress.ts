/** Receives the share of the work that is done, from 0 to 1. */
export type OnProgress = (share: number) => void;

/** Returns the callback for one phase of a job. It maps that progress onto the range `from … to` of the whole. */
export function phase(onProgress: OnProgress | undefined, from: number, to: number): OnProgress | undefined {
  return onProgress && ((share) => onProgress(from + (to - from) * share));
}
