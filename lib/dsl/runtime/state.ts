import { excerpt, type MillraceError, MillraceWarning } from "../../errors/millrace-error.js";
import { fileNameOf, placeOf } from "../../records/origin.js";
import { Row } from "../../records/row.js";
import type { Settings } from "../../stream/settings.js";
import { formatFloats } from "../../text/format-floats.js";
import type { Random } from "../../values/random.js";
import { textOf } from "../../text/text.js";
import { errorIn, type Value, type ValueMap } from "../../values/value.js";
import type { FunctionContext } from "../functions/definition.js";
import { CurrentRecord } from "./current-record.js";
import { initialEnv } from "./environment.js";
import { addFields } from "./fields.js";
import type { Captures } from "./matching.js";
import type { ProgramContext } from "./program-context.js";
import { Redirects, type WriterFor } from "./redirects.js";
import { requireMap } from "./storing.js";

/** The values of the variables `IFS`, `OFS` and so on. */
export type Separators = Partial<Record<"IFS" | "IPS" | "IRS" | "OFS" | "OPS" | "ORS", string>>;

export const DEFAULT_SEPARATORS = { IFS: ",", IPS: "=", IRS: "\n", OFS: ",", OPS: "=", ORS: "\n" };

/** What the main statements leave behind in the REPL. */
interface SessionState {
  readonly locals: Map<object, { value: Value }>;
  readonly captures: Captures;
  /** Takes each bare value. */
  answer?: (value: Value) => void;
}

/** All that a running program knows, apart from its locals. */
export class State extends CurrentRecord implements FunctionContext {
  /** A script has asked for a record after the last. */
  isPastEnd = false;
  /** The last condition of `filter`. */
  filterResult: Value = true;
  readonly variables: ValueMap = new Map();
  readonly env: ValueMap;
  readonly settings: Settings;
  readonly random: Random;
  readonly redirects: Redirects;
  readonly session: SessionState = { locals: new Map(), captures: { groups: undefined } };

  constructor(
    readonly context: ProgramContext,
    writerFor: WriterFor,
    private readonly separators: Separators = {},
  ) {
    super();
    this.settings = context.settings;
    this.random = context.random;
    this.env = initialEnv(this.settings);
    this.redirects = new Redirects(context, this.env, writerFor);
  }

  get isKept(): boolean {
    return this.filterResult === true;
  }

  warn(warning: MillraceError): void {
    this.context.warn(warning);
  }

  warnOfText(
    cause: string,
    text: string,
    { reason, hint }: { reason: string; hint: string },
  ): void {
    const { row, context } = this;
    const field = row.shape.names.find((_, position) => row.valueAt(position) === text);
    context.host.warnOnce(`${cause}: ${field ?? ""}`, () => {
      const where = field === undefined ? "" : `, in the field ${excerpt(field)}`;
      const details = { ...placeOf(context.origin), field, text, hint };
      return new MillraceWarning("BAD_VALUE", reason + where, details);
    });
  }

  /** The function that reads a context variable such as `NR`. */
  readerOf(name: string): () => Value {
    const { context } = this;
    switch (name) {
      case "ENV":
        return () => this.env;
      case "NF":
        return () => this.row.size;
      case "NR":
        return () => context.origin.nr;
      case "FNR":
        return () => Math.max(context.origin.nr - (context.origin.file?.recordsBefore ?? 0), 0);
      case "FILENAME":
        return () => (context.origin.file ? fileNameOf(context.origin.file) : "(stdin)");
      case "FILENUM":
        return () => context.origin.file?.number ?? 0;
      case "FLATSEP":
        return () => this.settings.flattenSeparator;
      default: {
        const separator = name as keyof Separators;
        return () => this.separators[separator] ?? DEFAULT_SEPARATORS[separator];
      }
    }
  }

  /** The record takes copies of the values. */
  replaceRecord(value: Value): void {
    this.row = addFields(new Row(), requireMap(value, "$*")).placeAt(this.row);
  }

  replaceVariables(value: Value): void {
    const map = requireMap(value, "@*");
    this.variables.clear();
    for (const [name, inner] of map) this.variables.set(name, inner);
  }

  /** A value as `print` and `dump` write it. */
  show(value: Value): string {
    const { floatFormat } = this.settings;
    const error = errorIn(value);
    if (error) {
      const reason = `an error value is printed: ${error.reason}`;
      const warning = (): MillraceWarning =>
        new MillraceWarning("BAD_VALUE", reason, placeOf(this.context.origin));
      this.context.host.warnOnce("printed error value", warning);
    }
    return textOf(floatFormat ? formatFloats(value, floatFormat) : value);
  }

  /** Arithmetic on these fields gave no number, perhaps because one holds `NA` or `1,5`. */
  warnOfTextIn(fields: readonly string[]): void {
    for (const field of fields) {
      const value = this.field(field);
      if (typeof value === "string") this.context.notNumber(field, value);
    }
  }
}
