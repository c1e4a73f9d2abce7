// Which steps of a job run in workers, and why the others do not.
import { WriterStep } from "../formats/core/writing/writer-step.js";
import type { SplitStep, Splitting } from "../stream/splitting.js";
import type { Step } from "../stream/step.js";
import { VerbStep } from "../stream/verb-step.js";
import { OutputDirStep } from "./output-dir/output-dir-step.js";
import { type Plan, PLAN_VERSION, planOfVerb, planOfWriter, type StepPlan } from "./plan.js";

/** Where one step runs. */
export interface Placement {
  readonly name: string;
  readonly isSplit: boolean;
  /** How it is split, or why it is not. */
  readonly note: string;
}

export interface Division {
  readonly plan: Plan;
  /** The leading steps, which the plan describes. */
  readonly split: readonly SplitStep[];
  /** The steps that run in the calling thread alone. */
  readonly rest: readonly Step[];
  readonly placements: readonly Placement[];
}

export type Kind = "records" | NonNullable<Plan["last"]>["kind"];

/** A runner's own reason to keep a verb in the coordinator, in words that follow the verb's name. */
export type Objection = (step: VerbStep, kind: Kind) => string | undefined;

const NOTES: Record<Kind, string> = {
  records: "record by record",
  merge: "the results of the parts are merged",
  reduce: "for each part, and once more for what is left of them",
  write: "the parts are joined in order",
};

const HOLDS_FUNCTION = "holds a JavaScript function, or an object that is not plain data";

export function divide(steps: readonly Step[], objection?: Objection): Division {
  const verbs: StepPlan[] = [];
  const placements: Placement[] = [];
  let last: Plan["last"];
  // The name of the step after which no other can be split.
  let blocker: string | undefined;
  for (const step of steps) {
    const name = nameOf(step);
    const verdict = blocker === undefined ? judge(step, objection) : `comes after ${blocker}`;
    if (typeof verdict === "string") {
      placements.push({ name, isSplit: false, note: `it ${verdict}` });
      blocker ??= name;
      continue;
    }
    const { kind, plan } = verdict;
    const note = step instanceof OutputDirStep ? "each part becomes a file" : NOTES[kind];
    placements.push({ name, isSplit: true, note });
    if (kind === "records") {
      verbs.push(plan);
    } else {
      last = { ...plan, kind };
      blocker = name;
    }
  }
  const count = verbs.length + (last ? 1 : 0);
  const split = steps.slice(0, count) as SplitStep[];
  const stagingFolder = split.find((step) => step instanceof OutputDirStep)?.stagingFolder;
  const plan = { version: PLAN_VERSION, verbs, last, stagingFolder };
  return { plan, split, rest: steps.slice(count), placements };
}

/** How a step splits, or the reason why it does not. */
function judge(step: Step, objection?: Objection): { kind: Kind; plan: StepPlan } | string {
  if (step instanceof WriterStep && step.carry() === undefined) {
    return "must see all records in order";
  }
  if (step instanceof WriterStep || step instanceof OutputDirStep) {
    const plan = planOfWriter(step);
    return plan ? { kind: "write", plan } : HOLDS_FUNCTION;
  }
  if (!(step instanceof VerbStep)) return "must see all records in order";
  const splitting = splittingOf(step);
  if (typeof splitting !== "string") return splitting.whole;
  const plan = planOfVerb(step);
  if (!plan) return HOLDS_FUNCTION;
  return objection?.(step, splitting) ?? { kind: splitting, plan };
}

function splittingOf({ definition, options, settings }: VerbStep): Splitting {
  if (settings.sandbox) {
    return { whole: "runs in a sandbox, whose limits hold for the whole input" };
  }
  return definition.splits?.(options, settings) ?? { whole: "must see all records in order" };
}

function nameOf(step: Step): string {
  if (step instanceof WriterStep || step instanceof OutputDirStep) {
    return `write ${step.writer.definition.format.name}`;
  }
  return step instanceof VerbStep ? step.definition.name : "the count of records";
}
