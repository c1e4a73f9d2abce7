import type * as Yaml from "yaml";
import { excerpt, MillraceError } from "../../errors/millrace-error.js";
import type { Inference } from "../../values/inference.js";
import { require } from "../../packages.js";
import { textOf } from "../../text/text.js";
import { checkDepth, isCollection, type Value, type ValueMap } from "../../values/value.js";
import { plainScalar } from "./scalar.js";

/** What should be a record, with the index of its first line in the part. */
export interface YamlRecord {
  readonly value: Value;
  readonly lineIndex: number;
}

/** Text that is not YAML, or not data. */
export class YamlSyntaxError extends Error {
  constructor(
    message: string,
    readonly lineIndex: number,
  ) {
    super(message);
  }
}

/** The weight of a value is its characters, and this much for each scalar and collection. */
const NODE_WEIGHT = 16;
/** Aliases may add this much weight to a document, and more in step with its length. */
const FREE_WEIGHT = 1 << 22;
const WEIGHT_PER_CHARACTER = 50;

/** The package's syntax tree is far larger than its text, so each token counts as this many bytes. */
const BYTES_PER_TOKEN = 48;
const FREE_TOKENS = 10_000;

const TYPED_TAG = /^tag:yaml\.org,2002:(?:int|float|bool|null)$/;

interface Anchor {
  readonly value: Value;
  readonly weight: number;
  readonly height: number;
}

/** Turns the parts of a document into values. An alias may refer to an earlier part. */
export class YamlParser {
  private readonly anchors = new Map<string, Anchor>();
  private aliasAllowance = FREE_WEIGHT;
  /** The weight of all values so far, and the greatest depth within the current one. */
  private weight = 0;
  private deepest = 0;
  private hasRawBytes = false;
  private lineCounter: Yaml.LineCounter | undefined;
  private loaded: typeof Yaml | undefined;

  constructor(
    private readonly inference: Inference,
    private readonly maxRecordBytes: number,
  ) {}

  private get yaml(): typeof Yaml {
    return (this.loaded ??= require("yaml") as typeof Yaml);
  }

  endDocument(): void {
    if (this.anchors.size > 0) this.anchors.clear();
    this.aliasAllowance = FREE_WEIGHT;
  }

  /** The items of a sequence, or else the one value of the part. */
  parse(text: string): YamlRecord[] {
    this.hasRawBytes = !text.isWellFormed();
    // With this schema every scalar stays text, so that numbers keep their spelling.
    // Tags such as !!omap and !!set stay unresolved, so that their content is read as it is written.
    const composer = new this.yaml.Composer({
      schema: "failsafe",
      uniqueKeys: false,
      resolveKnownTags: false,
    });
    const documents = [...composer.compose(this.tokensOf(text), true, text.length)];
    this.aliasAllowance += WEIGHT_PER_CHARACTER * text.length;
    return documents.flatMap(({ errors, contents }) => {
      if (errors.length > 0) {
        const [{ message, pos }] = errors;
        throw new YamlSyntaxError(`the text is not YAML: ${message}`, this.lineIndexAt(pos[0]));
      }
      if (!contents) return [];
      const nodes = this.yaml.isSeq(contents) ? contents.items : [contents];
      return nodes
        .map((node) => ({
          value: this.valueOf(node, 0),
          lineIndex: this.lineIndexAt(node.range[0]),
        }))
        .filter(({ value }) => value !== null || this.yaml.isSeq(contents));
    });
  }

  /** The limits are checked token by token, before the tree has used up the memory. */
  private tokensOf(text: string): Yaml.CST.Token[] {
    const { Lexer, LineCounter, Parser } = this.yaml;
    this.lineCounter = new LineCounter();
    this.lineCounter.addNewLine(0);
    const parser = new Parser(this.lineCounter.addNewLine);
    const tokens: Yaml.CST.Token[] = [];
    let left = FREE_TOKENS + this.maxRecordBytes / BYTES_PER_TOKEN;
    for (const lexeme of new Lexer().lex(text)) {
      for (const token of parser.next(lexeme)) tokens.push(token);
      checkDepth(parser.stack.length);
      if (--left > 0) continue;
      throw new MillraceError("LIMIT_EXCEEDED", "the YAML document is too large to hold at once", {
        hint: 'Only a sequence of "- " items is read bit by bit. Raise --max-record-bytes (maxRecordBytes) to hold more.',
      });
    }
    return [...tokens, ...parser.end()];
  }

  private valueOf(node: Yaml.ParsedNode | null, depth: number): Value {
    if (node === null) return null;
    if (this.yaml.isAlias(node)) return this.follow(node, depth);
    const { weight, deepest } = this;
    this.weight += NODE_WEIGHT;
    this.deepest = depth;
    const value = this.contentOf(node, depth);
    if (node.anchor) {
      const height = this.deepest - depth;
      this.anchors.set(node.anchor, { value, weight: this.weight - weight, height });
    }
    this.deepest = Math.max(this.deepest, deepest);
    return value;
  }

  private contentOf(node: Exclude<Yaml.ParsedNode, Yaml.Alias>, depth: number): Value {
    if (this.yaml.isMap(node)) return this.mapOf(node, depth);
    if (this.yaml.isSeq(node)) return node.items.map((item) => this.valueOf(item, depth + 1));
    const { tag, type } = node;
    const source = this.scalarText(node);
    this.weight += source.length;
    const isTyped = tag === undefined ? type === "PLAIN" : TYPED_TAG.test(tag);
    return isTyped ? plainScalar(source, this.inference) : source;
  }

  /** An escape such as `\udc80` becomes U+FFFD, or it would be written as a byte that is not UTF-8. */
  private scalarText({ source }: Yaml.Scalar.Parsed): string {
    return this.hasRawBytes ? source : source.toWellFormed();
  }

  private mapOf(node: Yaml.YAMLMap.Parsed, depth: number): ValueMap {
    const map: ValueMap = new Map();
    for (const pair of node.items) {
      const name = this.nameOf(pair.key, depth);
      const value = this.valueOf(pair.value, depth + 1);
      const isMerge = name === "<<" && this.yaml.isScalar(pair.key) && pair.key.type === "PLAIN";
      const sources = Array.isArray(value) ? value : [value];
      if (isMerge && sources.every((source) => source instanceof Map)) mergeInto(map, sources);
      else map.set(name, value);
    }
    return map;
  }

  private nameOf(key: Yaml.ParsedNode, depth: number): string {
    const value = this.valueOf(key, depth + 1);
    if (this.yaml.isScalar(key)) return this.scalarText(key);
    if (!isCollection(value)) return textOf(value);
    throw new YamlSyntaxError("a key is a map or a sequence", this.lineIndexAt(key.range[0]));
  }

  private follow(alias: Yaml.Alias.Parsed, depth: number): Value {
    const anchor = this.anchors.get(alias.source);
    if (!anchor) {
      const reason = `no finished value before this alias has the anchor ${excerpt(alias.source)}`;
      throw new YamlSyntaxError(reason, this.lineIndexAt(alias.range[0]));
    }
    this.deepest = Math.max(this.deepest, depth + anchor.height);
    checkDepth(this.deepest);
    this.weight += anchor.weight;
    this.aliasAllowance -= anchor.weight;
    if (this.aliasAllowance >= 0) return anchor.value;
    throw new MillraceError(
      "LIMIT_EXCEEDED",
      "the aliases of the YAML document stand for far more data than it holds",
    );
  }

  private lineIndexAt(offset: number): number {
    return (this.lineCounter?.linePos(offset).line ?? 1) - 1;
  }
}

/** A map's own keys win over merged ones, and earlier sources over later ones. */
function mergeInto(map: ValueMap, sources: readonly ValueMap[]): void {
  for (const source of sources) {
    for (const [name, value] of source) if (!map.has(name)) map.set(name, value);
  }
}
