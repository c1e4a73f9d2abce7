// Bounds what the verbs of a sandboxed stage add to its input. They share one allowance, since a
// bound for each verb would multiply along a chain.
import type { Row } from "../records/row.js";
import { limitExceeded, type Sandbox } from "./gate.js";
import { meteredSizeOfRow } from "./size.js";

/** Each record that a stage is given lets it add this many more of that size. */
const ALLOWED_PER_INPUT = 100;

type Item = Row | string;

/**
 * Checks in advance the output of a verb that makes all its records before it emits any. Counting
 * them as they come out would be too late.
 */
export function checkFanOut(
  verb: string,
  from: number,
  to: number,
  sandbox: Sandbox | undefined,
): void {
  if (!sandbox) return;
  const allowance = new Allowance(sandbox.fanOut + from * ALLOWED_PER_INPUT, "records", "fanOut");
  allowance.use(to - from, verb);
}

/** The allowance of one stage. */
export class FanOut {
  private readonly records: Allowance;
  private readonly bytes: Allowance;
  private hasVerb = false;

  constructor({ fanOut, memory }: Sandbox) {
    this.records = new Allowance(fanOut, "records", "fanOut");
    this.bytes = new Allowance(memory, "bytes", "memory");
  }

  /** Verbs are made in order, so the input of the first is that of the stage. */
  meterFor(verb: string): VerbMeter {
    const isFirst = !this.hasVerb;
    this.hasVerb = true;
    return new VerbMeter(
      new Account(verb, this.records, isFirst),
      new Account(verb, this.bytes, isFirst),
    );
  }
}

/** Counts what goes in and out of one verb. */
export class VerbMeter {
  constructor(
    private readonly records: Account,
    private readonly bytes: Account,
  ) {}

  receive(items: readonly Item[]): void {
    for (const item of items) {
      if (typeof item === "string") continue;
      this.records.receive(1);
      this.bytes.receive(meteredSizeOfRow(item));
    }
  }

  give(item: Item): void {
    if (typeof item !== "string") this.records.give(1);
    this.bytes.give(typeof item === "string" ? item.length : meteredSizeOfRow(item));
  }
}

class Allowance {
  private used = 0;

  constructor(
    public allowed: number,
    private readonly unit: string,
    private readonly limit: keyof Sandbox,
  ) {}

  use(amount: number, verb: string): void {
    if ((this.used += amount) <= this.allowed) return;
    const reason = `${verb}: more than ${this.allowed} ${this.unit} were added to the input`;
    throw limitExceeded(reason, this.limit);
  }
}

/** A verb may give as much as it has received. The rest comes out of the stage's allowance. */
class Account {
  private balance = 0;

  constructor(
    private readonly verb: string,
    private readonly allowance: Allowance,
    private readonly isFirst: boolean,
  ) {}

  receive(amount: number): void {
    this.balance += amount;
    if (this.isFirst) this.allowance.allowed += amount * ALLOWED_PER_INPUT;
  }

  give(amount: number): void {
    const covered = Math.min(amount, this.balance);
    this.balance -= covered;
    this.allowance.use(amount - covered, this.verb);
  }
}
