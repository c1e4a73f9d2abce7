// The calls of the library that make the reader, the verbs and the writer of a command line.
import { MillraceError } from "../../errors/millrace-error.js";
import { isUrl } from "../../io/http/url.js";
import { checkOptions, type OptionBag, type OptionTable } from "../../options/options.js";
import { definitionOf, type VerbDefinition } from "../../stream/verb.js";
import * as verbs from "../../verbs/index.js";
import { programOptions } from "../../verbs/put/program-options.js";
import type { CommandLine } from "../command-line.js";
import { inputOptions, outputOptions } from "../format-flags.js";
import { readerOf, writerOf } from "../job-steps.js";
import type { VerbCall } from "../verb-chain.js";
import { formatOptions } from "../verb-steps.js";
import { call, Expression, literal, properties } from "./expression.js";

/** The name of the constant that holds the options which all stages share. */
export const SETTINGS = "settings";

// These look at the text of a program. A false match only adds an option that has no effect.
const MAY_REDIRECT_RECORDS = /\b(?:tee|emit[1fp]?)\b[^;>|]*[>|]/;
const MAY_START_PROCESS = /\b(?:system|exec)\s*\(|\b(?:tee|emit[1fp]?|printn?|dump)\s*\|/;

export class StageCalls {
  /** The exports of the package that the calls so far have used. */
  readonly imports = new Set<string>();

  constructor(private readonly line: CommandLine) {}

  all(): Expression[] {
    const { job, verbs: calls } = this.line;
    const seqgenAt = calls.findLastIndex(({ definition }) => definition.name === "seqgen");
    if (seqgenAt > 0) throw noCodeFor("seqgen after another verb");
    const source = seqgenAt === 0 ? [] : job.noInput ? [literal([])] : this.reading();
    return [...source, ...calls.map((verb) => this.verb(verb)), this.writer()];
  }

  private reading(): Expression[] {
    const { formats, job } = this.line;
    const { definition } = readerOf(this.line);
    const { format, ...options } = publicOptions(inputOptions(formats), definition.options);
    if (format === undefined && formats.guessed?.name !== "yaml") options.sortKeys = undefined;
    Object.assign(options, this.permissions(hasPrepipe(options), job.files.some(isUrl)));
    if (job.files.length === 0) {
      return [new Expression("process.stdin"), this.stage(definition.name, options)];
    }
    const paths = literal(job.files.length === 1 ? job.files[0] : job.files);
    return [this.stage("readFiles", { format, ...options }, [paths])];
  }

  private writer(): Expression {
    const { definition } = writerOf(this.line);
    const options = publicOptions(outputOptions(this.line.formats), definition.options);
    if (!definition.format.nests || !options.unflatten) options.unflatten = undefined;
    return this.stage(definition.name, { ...options, format: undefined });
  }

  private verb(verb: VerbCall): Expression {
    const { definition, inner } = verb;
    const options = { ...verb.options, ...verb.settings };
    checkOptions(definition, { ...verb.options, ...(inner && { verbs: () => undefined }) });
    if (inner) {
      const stages = inner.map((each) => this.verb(each));
      const maker = literal(stages.length === 1 ? stages[0] : stages).after("() => ");
      return this.stage(definition.name, options, [], [maker]);
    }
    if (definition.options === programOptions) return this.program(verb, options);
    const sideFormat = this.sideFormat(verb);
    const needsShell = options.pipe === true || Object.values(sideFormat).some(hasPrepipe);
    const hasUrl = typeof options.left === "string" && isUrl(options.left);
    const permissions = this.permissions(needsShell, hasUrl);
    return this.stage(exportFor(definition), { ...options, ...sideFormat, ...permissions });
  }

  private program(verb: VerbCall, { source, ...options }: OptionBag): Expression {
    const { load } = this.line.job;
    const pieces = programOptions.source.type.check(
      [...load.map((file) => ({ file })), source].flat(),
    );
    const mentions = (pattern: RegExp): boolean => pieces.some(({ text }) => pattern.test(text));
    const all = {
      ...options,
      load: load.length > 0 ? load : undefined,
      ...(mentions(MAY_REDIRECT_RECORDS) && this.sideFormat(verb)),
      ...this.permissions(mentions(MAY_START_PROCESS), false),
    };
    return this.stage(exportFor(verb.definition), all, [literal(source)]);
  }

  /** The option with the format of the files that a verb itself reads or writes. */
  private sideFormat({ definition, formats }: VerbCall): Record<string, OptionBag> {
    if (!definition.formatOption) return {};
    const { name, side } = definition.formatOption;
    const main = this.line.formats;
    const given = formatOptions(side, formats, main);
    const chosen = main[side].overriddenBy(formats[side]).definition;
    const options = publicOptions(given, chosen.options);
    if (!chosen.format.nests) options.unflatten = undefined;
    return { [name]: options };
  }

  /** The command allows processes and URLs unless told not to, and the library only if told to. */
  private permissions(needsShell: boolean, needsNetwork: boolean): OptionBag {
    const { allowShell = true, allowNetwork = true, sandbox } = this.line.settings;
    return {
      allowShell: (needsShell && allowShell && !sandbox) || undefined,
      allowNetwork: (needsNetwork && allowNetwork && !sandbox) || undefined,
    };
  }

  /** `before` and `after` are the arguments on either side of the options. */
  private stage(
    name: string,
    options: OptionBag,
    before: Expression[] = [],
    after: Expression[] = [],
  ): Expression {
    this.imports.add(name);
    const own = properties(options);
    const hasSettings = properties(this.line.settings).length > 0;
    const shared = hasSettings ? [new Expression(SETTINGS)] : [];
    const items = [...shared.map((settings) => settings.after("...")), ...own];
    const argument = own.length > 0 ? [new Expression("{", items, "}")] : shared;
    return call(name, [...before, ...argument, ...after]);
  }
}

export function noCodeFor(what: string, hint?: string): MillraceError {
  return new MillraceError("UNSUPPORTED", `--show-code has no code for ${what}`, { hint });
}

function publicOptions(bag: OptionBag, table: Partial<OptionTable>): OptionBag {
  return Object.fromEntries(Object.entries(bag).filter(([name]) => !table[name]?.internal));
}

function hasPrepipe({ prepipe, prepipex }: OptionBag): boolean {
  return (prepipe ?? prepipex) !== undefined;
}

function exportFor(definition: VerbDefinition): string {
  const found = Object.entries(verbs).find(([, made]) => definitionOf(made) === definition);
  if (!found) throw noCodeFor(`the verb ${definition.name}`);
  return found[0];
}
