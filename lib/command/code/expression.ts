// Lays out values and calls as JavaScript source. A user's text only ever becomes a string literal.
import { MillraceError } from "../../errors/millrace-error.js";

const WIDTH = 80;
const INDENT = "  ";

/** Source text: one piece, or a list between brackets that gets a line per item if it is long. */
export class Expression {
  constructor(
    private readonly open: string,
    private readonly items: readonly Expression[] = [],
    private readonly close = "",
  ) {}

  after(prefix: string): Expression {
    return new Expression(prefix + this.open, this.items, this.close);
  }

  /** The text from its first character on, for a line that starts with `margin`. */
  layOut(margin = ""): string {
    const flat = this.onOneLine();
    if (this.items.length === 0 || margin.length + flat.length < WIDTH) return flat;
    const [first] = this.items;
    const isCallWithOneObject = this.items.length === 1 && this.close === ")" && first.open === "{";
    return isCallWithOneObject
      ? `${this.open}${first.onManyLines(margin)})`
      : this.onManyLines(margin);
  }

  onManyLines(margin = ""): string {
    const inner = margin + INDENT;
    const lines = this.items.map((item) => `${inner}${item.layOut(inner)},\n`);
    return `${this.open}\n${lines.join("")}${margin}${this.close}`;
  }

  private onOneLine(): string {
    const padding = this.close.startsWith("}") && this.items.length > 0 ? " " : "";
    const items = this.items.map((item) => item.onOneLine()).join(", ");
    return this.open + padding + items + padding + this.close;
  }
}

export function call(name: string, args: readonly Expression[]): Expression {
  return new Expression(`${name}(`, args, ")");
}

export function literal(value: unknown): Expression {
  if (value instanceof Expression) return value;
  if (typeof value === "string") return new Expression(quoted(value));
  if (typeof value === "bigint") return new Expression(`${value}n`);
  if (typeof value === "number" || typeof value === "boolean" || value === null) {
    return new Expression(String(value));
  }
  if (Array.isArray(value)) return new Expression("[", value.map(literal), "]");
  if (typeof value === "object" && isPlain(value)) {
    return new Expression("{", properties(value), "}");
  }
  throw new MillraceError("UNSUPPORTED", "--show-code cannot write one of the options as code");
}

/** The `key: value` items of an object, without those that are undefined. */
export function properties(object: object): Expression[] {
  return Object.entries(object)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => literal(value).after(`${keyFor(name)}: `));
}

function isPlain(object: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(object);
  return prototype === null || prototype === Object.prototype;
}

function keyFor(name: string): string {
  // Without the brackets, this key would set the object's prototype.
  if (name === "__proto__") return `[${quoted(name)}]`;
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : quoted(name);
}

/** Expressions often hold double quotes, and read better between single ones. */
function quoted(text: string): string {
  const json = JSON.stringify(text);
  if (!text.includes('"') || text.includes("'")) return json;
  return `'${json.slice(1, -1).replaceAll('\\"', '"')}'`;
}
