import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError, SystemError } from "../../../base/errors.js";
import { shellWord } from "../../../base/words.js";
import type { Observer } from "../observer.js";
import { call, jobsNamed, type SubmittedJob } from "./commands.js";
import { adviceForReasons } from "./reasons.js";

const NO_ANSWER = /timed out|unable to contact|zero bytes|communication|connection/i;
const MOST_LOOKS = 20;
/** A controller that answers again may still have the submission in its backlog. */
const EMPTY_LOOKS = 4;
const LOOK_PAUSE_MS = 3_000;

/**
 * Drops --quiet, with which sbatch prints no job id, and --wait, with which it does not return. sbatch also takes the
 * start of a long option, and short options without values in one word, such as -QH.
 */
function withoutQuietAndWait(options: string[]): string[] {
  return options.flatMap((option) => {
    if (/^(--wait|--qu(i|ie|iet)?|-[QW]+)$/.test(option)) return [];
    return option.replace(/^-[HOQWsv]+/, (letters) => letters.replace(/[QW]/g, ""));
  });
}

function lastValueOf(options: string[], pattern: RegExp): string | undefined {
  return options.flatMap((option) => pattern.exec(option)?.[1] ?? []).at(-1);
}

/**
 * Where sbatch gives neither a job id nor a clear refusal, the job may be there all the same, so it is looked for by its name.
 * Returns nothing if the user stopped the run before a job existed.
 */
export async function submit(
  options: string[],
  script: string,
  { signal, say }: Observer,
): Promise<SubmittedJob | undefined> {
  const [ownName, cluster] = [/^(?:--job-name=|-J)(.+)/, /^(?:--clusters?=|-M)(.+)/].map((each) =>
    lastValueOf(options, each),
  );
  const name = ownName ?? `fairhc-${randomUUID().slice(0, 8)}`;
  const where = cluster ? [`--clusters=${cluster}`] : [];
  const earlier = ownName ? await jobsNamed(name, where) : [];
  const words = ["--parsable", `--job-name=${name}`, ...withoutQuietAndWait(options)];
  const onComplaint = (line: string): void => void (/retry|sleeping|warning/i.test(line) && say(line));
  const { isOk, wasCutOff, output, complaint } = await call("sbatch", words, { input: script, signal, onComplaint });
  const [, id, sentTo] = /^(\d+)(?:;(\S+))?$/m.exec(output) ?? [];
  if (id) return { id, where: sentTo ? [`--clusters=${sentTo}`] : [] };
  if (!isOk && !wasCutOff && !NO_ANSWER.test(complaint))
    throw new InputError(
      `sbatch refused the job: ${complaint || output}\n${adviceForReasons(complaint) || "Check the partition, time, memory and extra options."}`,
    );

  const problem = isOk ? "sbatch printed no job id" : "sbatch got no answer";
  if (!signal.aborted)
    say(`${problem} (${complaint || (isOk ? "and no error" : "it hung")}). Looking for the job ${name}.`);
  for (let [looks, empty] = [0, 0]; earlier && looks < MOST_LOOKS && empty < EMPTY_LOOKS; looks++) {
    const found = await jobsNamed(name, where);
    const ours = found?.find((each) => !earlier.includes(each));
    if (ours) return { id: ours, where };
    if (signal.aborted && found) return undefined;
    if (signal.aborted) break;
    if (found) empty++;
    await sleep(LOOK_PAUSE_MS, undefined, { signal }).catch(() => {});
  }
  throw new SystemError(
    `${problem}, and the job has not shown up. If it does, it will store its results; look with ` +
      `squeue --name=${shellWord(name)}. ${isOk ? "Check the extra options." : "Run the same command again when the controller answers."}`,
  );
}
