// Lets the steps in a worker report to the coordinator instead of to the user.
import { EventEmitter } from "node:events";
import type { MillraceError } from "../../errors/millrace-error.js";
import { BadRecords, skipsBadRecords } from "../../formats/core/reading/bad-records.js";
import type { BadRecord, ReaderChoice } from "../../formats/core/reading/reader-definition.js";
import { createHost } from "../../stream/host.js";
import type { Settings } from "../../stream/settings.js";
import type { Host } from "../../stream/step.js";
import { toReport } from "../reports.js";
import type { Output } from "../task.js";

/** The number that stands for the reader among the steps of a plan. */
export const READER = -1;

/**
 * A warning's key may hold a field name, and those may be without end, so one part gives at most
 * this many.
 */
const MAX_WARNINGS = 1000;

/** Ends a part at a bad record. The coordinator makes the error, since it knows the line. */
export class StoppedAtRecord extends Error {
  constructor(readonly record: BadRecord) {
    super(record.reason);
  }
}

/** Gathers the output, warnings and bad records of the steps, in order. */
export class Outbox {
  outputs: Output[] = [];
  private readonly warned = new Set<string>();

  take(): Output[] {
    return this.outputs.splice(0);
  }

  /** Forgets all, as if no step had run. */
  clear(): void {
    this.outputs = [];
    this.warned.clear();
  }

  hostFor(step: number, settings: Settings): Host {
    const services = { printsInline: false, wake: () => undefined, inputName: () => undefined };
    const warn = (warning: MillraceError, key?: string): void => {
      this.outputs.push({ kind: "warning", step, key, report: toReport(warning) });
    };
    const warnOnce: Host["warnOnce"] = (key, warning) => {
      const own = `${step} ${key}`;
      if (this.warned.has(own) || this.warned.size >= MAX_WARNINGS) return;
      this.warned.add(own);
      warn(warning(), key);
    };
    return { ...createHost(new EventEmitter(), settings, services), warn, warnOnce };
  }

  badRecordsFor(host: Host): BadRecords {
    return new ForwardedBadRecords(host, this);
  }
}

class ForwardedBadRecords extends BadRecords {
  constructor(
    host: Host,
    private readonly outbox: Outbox,
  ) {
    super(host);
  }

  override reject(record: BadRecord, _file: string | undefined, reader: ReaderChoice): void {
    if (!skipsBadRecords(reader.options)) throw new StoppedAtRecord(record);
    this.outbox.outputs.push({ kind: "badRecord", record });
  }
}
