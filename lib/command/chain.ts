import type { PlainRecord } from "../records/plain-values.js";
import { splitSettings } from "../stream/settings.js";
import { Stage } from "../stream/stage.js";
import type { Host, Step } from "../stream/step.js";
import type { RecordTransform } from "../stream/streams.js";
import { type ChainOptions, extensionsIn } from "./extensions.js";
import { readWholeChain } from "./verb-chain.js";
import { verbSteps } from "./verb-steps.js";
import { toWords } from "./words.js";

/**
 * Verbs in Miller's syntax, such as `sort -nr x then head -n 1`, as one stream of records. A string
 * is split into words as a shell would, with nothing expanded; an array is taken word for word.
 */
export function chain<R = PlainRecord>(
  verbs: string | readonly string[],
  options?: ChainOptions,
): RecordTransform<R> {
  const { verbs: definitions, forPrograms } = extensionsIn("chain", options);
  const { settings } = splitSettings("chain", options);
  const calls = readWholeChain("chain", toWords(verbs), definitions);
  const steps = (host: Host): Step[] => verbSteps(calls, { forPrograms }, host);
  return new Stage({ from: "records", to: "records", settings, steps });
}
