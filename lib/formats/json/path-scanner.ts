import type { Token } from "stream-json/core/parser.js";
import { didYouMean } from "../../errors/did-you-mean.js";
import { messageOf, MillraceError } from "../../errors/millrace-error.js";
import { Row } from "../../records/row.js";
import { countLineEnds } from "../../values/characters.js";
import { jsonText } from "../../text/json-text.js";
import { require } from "../../packages.js";
import { detachText } from "../../values/detach.js";
import type { Inference } from "../../values/inference.js";
import { MAX_DEPTH, type Value } from "../../values/value.js";
import { CommentFilter } from "./comment-filter.js";
import { SpecialFloatFilter } from "./special-floats.js";
import { NO_SPECIAL_FLOATS } from "./hints.js";
import { JsonBuilder } from "./builder.js";
import { checkFieldCount, recordTooLong } from "../core/reading/limits.js";
import type { CommonReadOptions } from "../core/reading/read-options.js";
import type { ReadContext, Scanner } from "../core/reading/reader.js";

/**
 * stream-json's tokenizer, without its stream. It returns a special symbol when it has no tokens,
 * and is given that same symbol at the end of the input.
 */
type Tokenizer = (text: string | symbol) => { values: Token[] } | symbol;

/**
 * The tokenizer tells no positions, and drops the tokens of a text that it fails in. So it gets
 * pieces that end with a line or an object.
 */
const PIECES = /[^\n\r}]*(?:\r\n|[\n\r}]|$)/g;

/** An object may have millions of keys, so only this many are kept to suggest from. */
const MAX_SUGGESTIONS = 100;

/** An open object or array, with the number of keys of the path that lead to it, or -1. */
interface Level {
  readonly matched: number;
  readonly isArray: boolean;
}

/** Reads the records at a path inside JSON documents. The path goes on in each element of an array. */
export class JsonPathScanner implements Scanner {
  private readonly tokenize: Tokenizer;
  private readonly nothing: symbol;
  private readonly comments: CommentFilter | undefined;
  private readonly specialFloats: SpecialFloatFilter | undefined;
  private readonly inference: Inference;
  private readonly levels: Level[] = [];
  private key = "";
  private record: { builder: JsonBuilder; line: number; bytes: number } | undefined;
  private endedInCr = false;
  /** The most keys of the path that were found, or -1 in an empty input, and the keys found next. */
  private furthest = { matched: -1, keys: new Set<string>() };

  constructor(
    private readonly path: readonly string[],
    private readonly options: CommonReadOptions & { allowNan: boolean },
    private readonly context: ReadContext,
  ) {
    const { jsonParser } = require("stream-json/core/parser.js") as {
      jsonParser: (options: object) => Tokenizer;
    };
    // Strings come in parts, so that a huge one outside the records is never held.
    this.tokenize = jsonParser({
      jsonStreaming: true,
      packStrings: false,
      streamKeys: false,
      streamNumbers: false,
      maxDepth: MAX_DEPTH,
      maxPackedLength: options.maxRecordBytes,
    });
    this.nothing = this.tokenize("") as symbol;
    this.comments = CommentFilter.for(options, context);
    this.specialFloats = options.allowNan ? new SpecialFloatFilter() : undefined;
    this.inference = options.allowNan
      ? SpecialFloatFilter.restoring(context.inference)
      : context.inference;
  }

  prepare(text: string, isLast: boolean): string {
    const data = this.comments?.filter(text, isLast) ?? text;
    return this.specialFloats?.filter(data, isLast) ?? data;
  }

  scan(text: string, isLast: boolean): number {
    for (const piece of text.match(PIECES) ?? []) {
      if (piece !== "") this.scanPiece(piece);
    }
    if (isLast) {
      this.takeTokens(this.nothing);
      this.checkFound();
    }
    return text.length;
  }

  private scanPiece(piece: string): void {
    const { context, options } = this;
    this.takeTokens(piece);
    if (this.record && (this.record.bytes += Buffer.byteLength(piece)) > options.maxRecordBytes) {
      context.line = this.record.line;
      throw recordTooLong(options.maxRecordBytes);
    }
    if (!this.endedInCr || piece !== "\n") {
      context.line += countLineEnds(piece.slice(-2), 0, Math.min(piece.length, 2));
    }
    this.endedInCr = piece.endsWith("\r");
  }

  private takeTokens(piece: string | symbol): void {
    let tokens;
    try {
      tokens = this.tokenize(piece);
    } catch (cause) {
      throw tokenizerFailure(cause, piece);
    }
    if (typeof tokens === "symbol") return;
    for (const token of tokens.values) {
      if (!this.record) this.navigate(token);
      if (this.record?.builder.take(token)) {
        this.finish(this.record.builder.value, this.record.line);
      }
    }
  }

  private navigate(token: Token): void {
    const level = this.levels.at(-1);
    if (token.name === "keyValue") {
      const { matched, keys } = this.furthest;
      this.key = token.value;
      if (level?.matched === matched && keys.size < MAX_SUGGESTIONS) keys.add(detachText(this.key));
    } else if (token.name === "endObject" || token.name === "endArray") {
      this.levels.pop();
    } else if (token.name !== "stringChunk" && token.name !== "endString") {
      this.startValue(token, level);
    }
  }

  private startValue({ name }: Token, level: Level | undefined): void {
    let matched = level?.matched ?? 0;
    if (level && !level.isArray && matched >= 0) {
      matched = this.key === this.path[matched] ? matched + 1 : -1;
    }
    if (matched > this.furthest.matched) this.furthest = { matched, keys: new Set() };
    const isArray = name === "startArray";
    if (matched === this.path.length && (!isArray || level?.isArray)) {
      this.record = {
        builder: new JsonBuilder(this.inference),
        line: this.context.line,
        bytes: 0,
      };
    } else if (isArray || name === "startObject") {
      if (matched === this.path.length) this.context.file.isList = true;
      this.levels.push({ matched, isArray });
    }
  }

  private finish(value: Value, line: number): void {
    this.record = undefined;
    if (value instanceof Map) {
      checkFieldCount(value.size);
      this.context.emit(Row.from(value), line);
    } else {
      const reason = `a value at "${this.path.join(".")}" is not an object`;
      this.context.reject({ reason, line, text: jsonText(value, { multiline: false }) });
    }
  }

  private checkFound(): void {
    const { matched, keys } = this.furthest;
    if (matched < 0 || matched === this.path.length) return;
    const reason = `the input has nothing at "${this.path.slice(0, matched + 1).join(".")}"`;
    const choices = keys.size > 0 ? `The keys there are ${[...keys].join(", ")}.` : undefined;
    const hint = didYouMean(this.path[matched], keys) ?? choices;
    throw new MillraceError("MISSING_FIELD", reason, { file: this.context.file.name, hint });
  }
}

/** The tokenizer cannot go on after a fault, so this is no bad record that could be skipped. */
function tokenizerFailure(cause: unknown, piece: string | symbol): MillraceError {
  const detail = messageOf(cause).replace(/^parser(?: cannot parse input:| has|:) /i, "");
  if (cause instanceof RangeError) return new MillraceError("LIMIT_EXCEEDED", detail, { cause });
  const text = typeof piece === "string" ? piece.trim() : undefined;
  const hint = /[:,[]\s*(?:NaN|-?Infinity)/.test(text ?? "") ? NO_SPECIAL_FLOATS : undefined;
  return new MillraceError("BAD_RECORD", `the input is not valid JSON: ${detail}`, {
    text,
    hint,
    cause,
  });
}
