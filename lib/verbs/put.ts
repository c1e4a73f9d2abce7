import type { StageOptions } from "../stream/settings.js";
import type { RecordTransform } from "../stream/streams.js";
import { type VerbDefinition, verbStage, withDefinition } from "../stream/verb.js";
import { programLogic } from "./shared/program-logic.js";
import {
  type ProgramOptions,
  programOptions,
  programShortcuts,
  type ProgramSource,
  withSource,
} from "./shared/program-options.js";

const definition: VerbDefinition<typeof programOptions> = {
  name: "put",
  summary: "Runs a program on each record, to compute fields, keep totals or write other output.",
  example: "put '$cost = $quantity * $rate'",
  options: programOptions,
  shortcuts: programShortcuts,
  formatOption: { name: "redirectFormat", side: "output" },
  create: (options, context) => programLogic("put", options, context),
};

/** Runs a program on each record: `put("$eur = $usd * @rate", { variables: { rate: 0.92 } })`. */
export function put(
  source: ProgramSource,
  options?: ProgramOptions & StageOptions,
): RecordTransform;
export function put(source: ProgramSource, options?: object): unknown {
  return verbStage(definition, withSource(source, options));
}

withDefinition(put, definition);
