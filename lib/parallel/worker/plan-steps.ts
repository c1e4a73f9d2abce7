// Makes the steps that a plan describes.
import { VERBS } from "../../command/verb-chain.js";
import { badOption } from "../../errors/millrace-error.js";
import { chooseWriter } from "../../formats/choice.js";
import { WriterStep } from "../../formats/core/writing/writer-step.js";
import { checkOptions } from "../../options/options.js";
import { splitSettings } from "../../stream/settings.js";
import type { SplitStep } from "../../stream/splitting.js";
import { VerbStep } from "../../stream/verb-step.js";
import type { Kind } from "../division.js";
import { PartFileStep } from "../output-dir/part-file-step.js";
import { optionsIn, type Plan, type StepPlan } from "../plan.js";
import { Outbox } from "./reporting.js";

/** The steps of a plan. They serve one part after another, since a verb may be costly to start. */
export class PlanSteps {
  readonly outbox = new Outbox();
  readonly verbs: VerbStep[];
  private last: SplitStep | undefined;

  constructor(private readonly plan: Plan) {
    this.verbs = plan.verbs.map((verb, at) => this.verbStep(verb, "records", at));
  }

  /** A verb that merges has given up its state with its last partial result; the others are made anew. */
  lastForNewPart(): SplitStep | undefined {
    const { last, verbs, stagingFolder } = this.plan;
    if (!last || (last.kind === "merge" && this.last)) return this.last;
    void this.last?.close?.();
    if (last.kind !== "write") return (this.last = this.verbStep(last, last.kind, verbs.length));
    const { options, settings } = optionsIn(last);
    const host = this.outbox.hostFor(verbs.length, splitSettings(last.name, settings).settings);
    const writer = new WriterStep(chooseWriter({ ...options, format: last.name }), host);
    this.last = stagingFolder === undefined ? writer : new PartFileStep(writer, stagingFolder);
    return this.last;
  }

  async close(): Promise<void> {
    await Promise.all([...this.verbs, this.last].map(async (step) => step?.close?.()));
  }

  private verbStep(plan: StepPlan, kind: Kind, index: number): VerbStep {
    const definition = VERBS.find(({ name }) => name === plan.name);
    if (!definition) throw badOption(`the plan names the verb "${plan.name}", which is not known`);
    const given = optionsIn(plan);
    const options = checkOptions(definition, given.options);
    // A partial result cannot be spilled. The size of a segment bounds it instead.
    const limit = kind === "merge" ? { memoryLimit: Number.MAX_SAFE_INTEGER } : {};
    const { settings } = splitSettings(plan.name, { ...given.settings, ...limit });
    const inWorker =
      kind === "reduce" && definition.createFilter
        ? { ...definition, create: definition.createFilter.bind(definition) }
        : definition;
    return new VerbStep(inWorker, options, this.outbox.hostFor(index, settings));
  }
}
