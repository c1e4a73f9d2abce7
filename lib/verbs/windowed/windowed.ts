import { badOption, type MillraceError } from "../../errors/millrace-error.js";
import type { Alternatives } from "../../options/alternatives.js";
import type { PlainRecord } from "../../records/plain-values.js";
import * as type from "../../options/option-types.js";
import type { OptionTable, OptionType } from "../../options/options.js";
import { deriveHost } from "../../stream/host.js";
import type { StageOptions } from "../../stream/settings.js";
import type { StageMaker } from "../../stream/stage-maker.js";
import type { Host } from "../../stream/step.js";
import type { RecordTransform } from "../../stream/streams.js";
import { type VerbDefinition, type VerbLogic, verbStage } from "../../stream/verb.js";
import { epochUnit } from "../shared/epoch-units.js";
import { EventWindows } from "./event-windows.js";
import { byClock, byCount } from "./schedules.js";
import { Window } from "./window.js";

const windowOptions = {
  every: {
    type: type.duration,
    flag: "--every",
    help: "The length of a window, such as `10s`, `5m` or a number of milliseconds. Windows start at multiples of it.",
  },
  count: {
    type: type.positiveInteger,
    flag: ["-n", "--count"],
    help: "The number of records in a window.",
  },
  timeField: {
    type: type.field,
    flag: "--time-field",
    help: "A field whose time, not the clock, places a record: ISO 8601 text, the time of an access log or of syslog, or a number since 1970.",
  },
  timeUnit: {
    type: epochUnit,
    flag: "--time-unit",
    help: "The unit of a time that is a number. The default goes by the number's size.",
  },
  lateness: {
    type: type.duration,
    flag: "--lateness",
    default: 0,
    help: "How far behind the latest time a record may be and still find its window open.",
  },
  idleTimeout: {
    type: type.duration,
    flag: "--idle-timeout",
    help: "Closes the open windows of a time field once no record has come for this long.",
  },
  maxAhead: {
    type: type.duration,
    flag: "--max-ahead",
    help: "Sets a record aside as bad if its time is more than this ahead of the clock, or of the records before and after it.",
  },
} satisfies OptionTable;

/** The options of `windowed`. */
export type WindowOptions = Alternatives<
  typeof windowOptions,
  unknown,
  [["every", "count"]],
  [["count", "timeField"]]
>;

const verbsType: OptionType<(host: Host) => ReturnType<StageMaker>> = {
  ...type.callback(),
  placeholder: "verbs",
};

const verbsOption = {
  type: verbsType,
  positional: true,
  required: true,
  help: "The verbs that each window goes through, in quotes. In a program, the second argument makes their stage.",
} as const;

/** Its option `verbs` is a function: the user's own, or one that the command layer makes of words. */
export const windowedDefinition: VerbDefinition<
  typeof windowOptions & { verbs: typeof verbsOption }
> = {
  name: "windowed",
  summary:
    "Runs verbs afresh on each window of time or of records, and writes their results with `window_start` and `window_end`.",
  example: "windowed --every 2d --time-field placed 'stats1 -a count,sum -f quantity'",
  options: { ...windowOptions, verbs: verbsOption },
  oneOf: [["every", "count"]],
  atMostOneOf: [["count", "timeField"]],
  splits: () => ({ whole: "fills its windows in order" }),
  create(options, context) {
    const { every = 0, count, timeField, timeUnit, lateness, verbs } = options;
    if (timeField === undefined && (lateness > 0 || timeUnit !== undefined)) {
      throw badOption("windowed: lateness and timeUnit need timeField (--time-field)");
    }
    if (timeField === undefined && (options.idleTimeout ?? options.maxAhead) !== undefined) {
      throw badOption("windowed: idleTimeout and maxAhead need timeField (--time-field)");
    }
    if (count === undefined && every === 0) {
      throw badOption("windowed: every (--every) must be longer than 0");
    }
    // Text that a window prints takes its place among the results.
    const print = context.print.bind(context);
    const host = deriveHost(withoutRepeatedWarnings(context.host), { print });
    const open = (): Window => new Window(() => verbs(host), host);
    // A bad option of the inner stage should throw now, not when the first record comes.
    const ready = [open()];
    const next = (): Window => ready.pop() ?? open();

    const schedule = (): VerbLogic => {
      if (count !== undefined) return byCount(count, next, context);
      if (timeField === undefined) return byClock(every, next, context);
      return new EventWindows({ ...options, every, timeField }, next, context);
    };
    const logic = schedule();
    let isHalted = false;
    return {
      row: logic.row.bind(logic),
      pause: logic.pause?.bind(logic),
      tick: logic.tick?.bind(logic),
      // After a halt the next start reads the records of the open windows again.
      end: () => (isHalted ? undefined : logic.end?.()),
      holdsUntilEnd: false,
      checkpointing: { ...logic.checkpointing, halt: () => void (isHalted = true) },
      hasSideEffects: ready[0].hasSideEffects,
      async close() {
        await Promise.all([logic.close?.(), ready.pop()?.destroy()]);
      },
    };
  },
};

/**
 * Runs a fresh stage on each window of time or of records, so that summaries come out of a stream
 * that never ends. Each result gets `window_start` and `window_end`.
 */
export function windowed<R = PlainRecord>(
  options: WindowOptions & StageOptions,
  makeStage: StageMaker,
): RecordTransform<R> {
  if (typeof makeStage !== "function") {
    throw badOption(
      "windowed: the second argument must be a function that makes the stage",
      "Each window needs a new one, as in windowed({ count: 10 }, () => tac()).",
    );
  }
  return verbStage(windowedDefinition, { ...options, verbs: () => makeStage() });
}

const REMEMBERED_WARNINGS = 100;

/** Each window's stage would otherwise give the same warning again. */
function withoutRepeatedWarnings(host: Host): Host {
  const given = new Set<string>();
  const warn = (warning: MillraceError): void => {
    if (given.has(warning.reason)) return;
    if (given.size < REMEMBERED_WARNINGS) given.add(warning.reason);
    host.warn(warning);
  };
  return deriveHost(host, { warn });
}
