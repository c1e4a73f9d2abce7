// Checks what a job asks of a worker. Whoever can reach the queue can have written it.
import { basename, isAbsolute } from "node:path";
import { VERBS } from "../../../command/verb-chain.js";
import { badOption, excerpt, messageOf, MillraceError } from "../../../errors/millrace-error.js";
import { chooseReader, chooseWriter } from "../../../formats/choice.js";
import { isUrl, shownName } from "../../../io/http/url.js";
import { checkOptions } from "../../../options/options.js";
import { isUnder, isUnderUrl, parseUnder, type Sandbox } from "../../../sandbox/gate.js";
import { splitSettings } from "../../../stream/settings.js";
import type { Kind } from "../../division.js";
import { STAGING_PREFIX } from "../../output-dir/output-dir-step.js";
import { amended, checkVersion, optionsIn, type Plan, type StepPlan } from "../../plan.js";
import { release } from "../../release.js";
import type { SharedFile, Task } from "../../task.js";
import type { Envelope, Order } from "../messages.js";
import { surveyInput } from "../file-state.js";
import { checkForm } from "./order-form.js";

/** What a worker was started with. */
export interface Rules {
  /** Its limits and its root folder. */
  readonly sandbox: Sandbox;
  readonly urls: readonly string[];
}

/** No other attempt would do better, so the part is not retried. */
export class Refusal extends MillraceError {}

/** Options of a reader that write a file, start a process or print. */
const SIDE_EFFECTS = ["rejects", "prepipe", "prepipex", "passComments"];

/** Gives the order with the worker's own sandbox around each step, or throws a `Refusal`. */
export function admit(envelope: Envelope, rules: Rules): Order {
  try {
    if (envelope.release !== release()) {
      throw badOption(
        `the plan is of version ${excerpt(envelope.release)} of millrace, but this worker runs ${release()}`,
        "Use the same release of millrace on both sides.",
      );
    }
    const order = JSON.parse(envelope.order) as Order;
    checkVersion(order.plan);
    checkForm(order);
    const admission = new Admission(order, rules);
    return parseUnder(rules.sandbox, () => ({
      ...order,
      task: admission.task(),
      plan: admission.plan(),
    }));
  } catch (error) {
    throw refusalOf(error);
  }
}

/** Refuses a part whose files are not as the coordinator saw them. */
export async function checkFilesUnchanged({ task, verbFiles }: Order): Promise<void> {
  const { reader, shared } = task.file;
  const { settings } = splitSettings(reader.name, optionsIn(reader).settings);
  for (const { location, state } of shared ? [shared, ...verbFiles] : verbFiles) {
    if (isUrl(location) && state === undefined) continue;
    const seen = (await surveyInput(location, settings)).state;
    if (seen === state) continue;
    const reason = `the file has ${seen ?? "no known size"} here, but the coordinator saw ${state ?? "none"}`;
    const hint = "All machines must see the same file, and it must not change while the job runs.";
    throw refusalOf(new MillraceError("IO_FAILED", reason, { file: shownName(location), hint }));
  }
}

function refusalOf(error: unknown): Refusal {
  const { code, reason, file, hint } =
    error instanceof MillraceError ? error : badOption(`it is malformed: ${messageOf(error)}`);
  return new Refusal(code, `a worker refused the job: ${reason}`, { file, hint });
}

class Admission {
  constructor(
    private readonly order: Order,
    private readonly rules: Rules,
  ) {}

  task(): Task {
    const { task } = this.order;
    const { shared } = task.file;
    if (!shared) throw badOption("the part has no location");
    if (isUrl(shared.location)) this.checkUrl(shared);
    else this.checkPath(shared.location);
    const reader = this.confined(task.file.reader);
    const { options } = optionsIn(reader);
    const effect = SIDE_EFFECTS.find((name) => options[name] !== undefined);
    if (effect) throw badOption(`the reader's option ${effect} is for the coordinator alone`);
    chooseReader({ ...options, format: reader.name });
    return { ...task, file: { ...task.file, reader } };
  }

  plan(): Plan {
    const { plan, verbFiles } = this.order;
    for (const { location } of verbFiles) this.checkPath(location);
    if (plan.stagingFolder !== undefined) this.checkStaging(plan.stagingFolder);
    const verbs = plan.verbs.map((verb) => this.verb(verb, "records"));
    if (!plan.last) return { ...plan, verbs };
    const { kind } = plan.last;
    const last = kind === "write" ? this.writer(plan.last) : this.verb(plan.last, kind);
    return { ...plan, verbs, last: { ...last, kind } };
  }

  /** Verbs with side effects never split, so this check also keeps them out. */
  private verb(claimed: StepPlan, kind: Kind): StepPlan {
    const plan = this.confined(claimed);
    const definition = VERBS.find(({ name }) => name === plan.name);
    if (!definition) throw badOption(`the verb ${excerpt(plan.name)} is not known`);
    const given = optionsIn(plan);
    const options = checkOptions(definition, given.options);
    const { fileOption, name } = definition;
    const isListed = (option: string): boolean =>
      this.order.verbFiles.some(({ location }) => location === options[option]);
    if (fileOption !== undefined && !isListed(fileOption)) {
      throw badOption(`${name} reads a file that the plan does not list`);
    }
    const splitting = definition.splits?.(options, splitSettings(name, given.settings).settings);
    if (splitting === kind) return plan;
    const why = typeof splitting === "object" ? `: it ${splitting.whole}` : "";
    throw badOption(`${name} does not split as the plan claims${why}`);
  }

  private writer(claimed: StepPlan): StepPlan {
    chooseWriter({ ...optionsIn(claimed).options, format: claimed.name });
    return this.confined(claimed);
  }

  /** The sandbox takes the place of any that the job names, and wins over its other settings. */
  private confined(plan: StepPlan): StepPlan {
    const { env } = optionsIn(plan).settings;
    const { TZ } = Object(env) as Record<string, unknown>;
    const zones = { tz: typeof TZ === "string" ? TZ : undefined, system: this.order.systemZone };
    const sandbox: Sandbox = { ...this.rules.sandbox, worker: { urls: this.rules.urls, zones } };
    return amended(plan, { settings: { sandbox } });
  }

  private checkStaging(folder: string): void {
    this.checkPath(folder);
    if (basename(folder).startsWith(STAGING_PREFIX)) return;
    throw badOption(`${excerpt(folder)} is no staging folder`);
  }

  /** The message is the same whether or not the file exists, so that it tells nothing of the host. */
  private checkPath(path: string): void {
    const { root } = this.rules.sandbox;
    if (root !== undefined && isAbsolute(path) && isUnder(root, path)) return;
    throw new MillraceError("SHELL_NOT_ALLOWED", "it is outside the worker's root folder", {
      file: shownName(path),
      hint: "A worker opens only what is under its --root (root), with symbolic links resolved.",
    });
  }

  private checkUrl({ location }: SharedFile): void {
    if (URL.canParse(location) && isUnderUrl(this.rules.urls, new URL(location))) return;
    throw new MillraceError("SHELL_NOT_ALLOWED", "it is under none of the worker's URL prefixes", {
      file: shownName(location),
      hint: "A worker reads only the URLs under its --url-prefix (urlPrefixes).",
    });
  }
}
