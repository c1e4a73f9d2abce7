// Makes the steps of the verbs that a command line names.
import { checkOptions, type OptionBag } from "../options/options.js";
import { parseUnder } from "../sandbox/gate.js";
import { deriveHost } from "../stream/host.js";
import { type Settings, splitSettings } from "../stream/settings.js";
import { Stage } from "../stream/stage.js";
import type { Host, Step } from "../stream/step.js";
import { VerbStep } from "../stream/verb-step.js";
import { programOptions } from "../verbs/put/program-options.js";
import { type Formats, inputOptions, outputOptions } from "./format-flags.js";
import type { VerbCall } from "./verb-chain.js";

/** What the verbs of a chain have in common. */
export interface ChainContext {
  /** The formats of the command line, if there is one. */
  readonly formats?: Formats;
  /** Options for every `put` and `filter`, such as `functions`. */
  readonly forPrograms: OptionBag;
}

export function verbSteps(calls: readonly VerbCall[], around: ChainContext, host: Host): Step[] {
  const steps: Step[] = [];
  try {
    for (const call of calls) steps.push(verbStep(call, around, host));
    return steps;
  } catch (error) {
    // No stage will close the verbs before the bad one, and one may have set a timer.
    void Promise.allSettled(steps.map(async (step) => step.close?.()));
    throw error;
  }
}

function verbStep(call: VerbCall, around: ChainContext, host: Host): Step {
  const { definition, options, formats, settings, inner } = call;
  const isProgram = definition.options === programOptions;
  const given = { ...(isProgram ? around.forPrograms : {}), ...options };
  if (definition.formatOption) {
    const { name, side } = definition.formatOption;
    given[name] = formatOptions(side, formats, around.formats);
  }
  if (inner) given.verbs = (outer: Host) => innerStage(inner, around, outer);
  const ownHost = withSettings(host, definition.name, settings);
  const checked = parseUnder(host.settings.sandbox, () => checkOptions(definition, given));
  return new VerbStep(definition, checked, ownHost);
}

/** The format of the files that a verb reads or writes: its own flags, over the main ones. */
export function formatOptions(
  side: "input" | "output",
  own: Formats,
  main: Formats | undefined,
): OptionBag {
  if (!main) return own[side].optionsForAnyFile();
  const merged = { ...main, [side]: main[side].overriddenBy(own[side]) };
  return side === "input" ? inputOptions(merged) : outputOptions(merged);
}

/**
 * The stage for one window of `windowed`. That verb forwards its warnings, so it gets no listeners
 * here, or each would come twice.
 */
function innerStage(calls: readonly VerbCall[], around: ChainContext, outer: Host): Stage {
  const settings = { ...outer.settings, onWarning: undefined, onBadRecord: undefined };
  // The random generator is shared. With --seed, a new one would draw the same numbers in every
  // window.
  const lent = { random: outer.random, fanOut: outer.fanOut, print: outer.print.bind(outer) };
  const steps = (host: Host): Step[] => verbSteps(calls, around, deriveHost(host, lent));
  return new Stage({ from: "records", to: "records", settings, steps });
}

function withSettings(host: Host, verbName: string, given: OptionBag): Host {
  const names = Object.keys(given) as (keyof Settings)[];
  if (names.length === 0) return host;
  const { settings } = splitSettings(verbName, given);
  const changed = Object.fromEntries(names.map((name) => [name, settings[name]]));
  return deriveHost(host, { settings: { ...host.settings, ...changed } });
}
