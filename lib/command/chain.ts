import { badOption } from "../errors/millrace-error.js";
import { splitSettings, type StageOptions } from "../stream/settings.js";
import { Stage } from "../stream/stage.js";
import type { Host, Step } from "../stream/step.js";
import type { RecordTransform } from "../stream/streams.js";
import { readVerbChain, verbSteps } from "./verb-chain.js";
import { toWords } from "./words.js";

/** Verbs in Miller's syntax, such as `sort -nr x then head -n 1`, as one stream of records. */
export function chain(verbs: string | readonly string[], options?: StageOptions): RecordTransform {
  const { settings, rest } = splitSettings("chain", options);
  const words = toWords(verbs);
  const calls = readVerbChain(words);
  if (words.length > 0) {
    throw badOption(`chain: expected "then" or the end, but found "${words[0]}"`);
  }
  const steps = (host: Host): Step[] => verbSteps(calls, { input: {}, output: {} }, rest, host);
  return new Stage({ from: "records", to: "records", settings, steps });
}
