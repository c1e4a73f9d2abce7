import type { PlainRecord } from "../../records/plain-values.js";
import type { StageOptions } from "../../stream/settings.js";
import type { RecordTransform } from "../../stream/streams.js";
import { verbStage, withDefinition } from "../../stream/verb.js";
import { type ProgramOptions, type ProgramSource, withSource } from "./program-options.js";
import { programVerb } from "./program-verb.js";

const definition = programVerb({
  name: "put",
  summary: "Runs a program on each record, to compute fields, keep totals or write other output.",
  example: "put '$cost = $quantity * $rate'",
});

/** Runs a program on each record: `put("$eur = $usd * @rate", { variables: { rate: 0.92 } })`. */
export function put<R = PlainRecord>(
  source: ProgramSource,
  options?: ProgramOptions & StageOptions,
): RecordTransform<R>;
export function put(source: ProgramSource, options?: object): unknown {
  return verbStage(definition, withSource(source, options));
}

withDefinition(put, definition);
