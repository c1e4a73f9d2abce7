// A job as data, which a worker in another thread or on another machine can run.
import { badOption } from "../errors/millrace-error.js";
import type { ReaderChoice } from "../formats/core/reading/reader-definition.js";
import { WriterStep } from "../formats/core/writing/writer-step.js";
import { givenOptions, type OptionBag } from "../options/options.js";
import { settingOptions, type Settings } from "../stream/settings.js";
import type { VerbStep } from "../stream/verb-step.js";
import { fromJson, type Json, toJson } from "./json-options.js";
import type { OutputDirStep } from "./output-dir/output-dir-step.js";

export const PLAN_VERSION = 1;

/** A reader, a verb or a writer. `name` is the verb's or the format's. */
export interface StepPlan {
  readonly name: string;
  readonly options: Json;
  readonly settings: Json;
}

/** What a worker does with the records of each part. The reader comes with the part. */
export interface Plan {
  readonly version: number;
  /** The verbs that go record by record. */
  readonly verbs: readonly StepPlan[];
  /** What takes their records. Without it, they go to the coordinator. */
  readonly last?: StepPlan & { readonly kind: "merge" | "reduce" | "write" };
  /** Where a writer makes a file for each part, in place of sending the bytes. */
  readonly stagingFolder?: string;
}

/**
 * Like the two functions below, it gives nothing for a step that holds a function, or anything else
 * that is not data.
 */
export function planOfVerb({ definition, options, settings }: VerbStep): StepPlan | undefined {
  const given = givenOptions(definition.options, options);
  return stepPlan(definition.name, { ...given, ...definition.inlineFiles?.(options) }, settings);
}

export function planOfWriter(step: WriterStep | OutputDirStep): StepPlan | undefined {
  const { writer, host } = step;
  const { definition, options } = writer;
  // The coordinator writes the byte-order mark, unless each part is a file of its own.
  const bom = step instanceof WriterStep ? undefined : options.bom;
  const given = givenOptions(definition.options, { ...options, bom });
  return stepPlan(definition.format.name, given, host.settings);
}

export function planOfReader(reader: ReaderChoice, settings: Settings): StepPlan | undefined {
  const { definition, options } = reader;
  // Only the coordinator writes the file of rejects.
  const skipBadRecords = options.skipBadRecords || options.rejects !== undefined;
  const given = givenOptions(definition.options, {
    ...options,
    rejects: undefined,
    skipBadRecords,
  });
  return stepPlan(definition.format.name, given, settings);
}

function stepPlan(name: string, given: OptionBag, checked: Settings): StepPlan | undefined {
  const options = toJson(given);
  const settings = toJson(
    givenOptions(settingOptions, {
      ...checked,
      env: checked.env && { ...checked.env },
      // A worker reports to the coordinator, which calls these.
      onWarning: undefined,
      onBadRecord: undefined,
      print: undefined,
      signal: undefined,
    }),
  );
  return options === undefined || settings === undefined ? undefined : { name, options, settings };
}

/** The unchecked options and settings of a step. */
export function optionsIn(plan: StepPlan): { options: OptionBag; settings: OptionBag } {
  return {
    options: fromJson(plan.options) as OptionBag,
    settings: fromJson(plan.settings) as OptionBag,
  };
}

/** The same step with some of its options and settings replaced. */
export function amended(plan: StepPlan, changes: Partial<ReturnType<typeof optionsIn>>): StepPlan {
  const { options, settings } = optionsIn(plan);
  return {
    name: plan.name,
    options: toJson({ ...options, ...changes.options }) ?? {},
    settings: toJson({ ...settings, ...changes.settings }) ?? {},
  };
}

export function checkVersion({ version }: Plan): void {
  if (version === PLAN_VERSION) return;
  throw badOption(
    `the plan is of version ${version}, but this worker runs version ${PLAN_VERSION}`,
    "Use the same release of millrace on both sides.",
  );
}
