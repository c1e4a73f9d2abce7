// Options as JSON. What JSON lacks is written as an object with the key `$type`.

export type Json =
  null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

const MAX_DEPTH = 100;

class NotData extends Error {}

/** Gives nothing if the value holds a function, a stream or the like. */
export function toJson(value: unknown): Json | undefined {
  try {
    return encode(value, 0);
  } catch (error) {
    if (error instanceof NotData) return undefined;
    throw error;
  }
}

function encode(value: unknown, depth: number): Json {
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  if (value === undefined) return { $type: "undefined" };
  if (typeof value === "bigint") return { $type: "bigint", text: String(value) };
  if (typeof value === "number") {
    return Number.isFinite(value) ? value : { $type: "number", text: String(value) };
  }
  if (value instanceof RegExp) return { $type: "regex", text: value.source, flags: value.flags };
  if (value instanceof URL) return { $type: "url", text: value.href };
  if (value instanceof Date) return { $type: "date", text: String(value.getTime()) };
  if (depth > MAX_DEPTH) throw new NotData();
  if (Array.isArray(value)) return Array.from(value, (inner) => encode(inner, depth + 1));
  if (!isPlainObject(value) || Object.hasOwn(value, "$type")) throw new NotData();
  return Object.fromEntries(
    Object.entries(value).map(([key, inner]) => [key, encode(inner, depth + 1)]),
  );
}

function isPlainObject(value: unknown): value is object {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

export function fromJson(json: Json): unknown {
  if (typeof json !== "object" || json === null) return json;
  if (Array.isArray(json)) return json.map(fromJson);
  const { $type, text = "", flags } = json as Partial<Record<string, string>>;
  switch ($type) {
    case "undefined":
      return undefined;
    case "bigint":
      return BigInt(text);
    case "number":
      return Number(text);
    case "regex":
      return new RegExp(text, flags);
    case "url":
      return new URL(text);
    case "date":
      return new Date(Number(text));
    default:
      return Object.fromEntries(Object.entries(json).map(([key, inner]) => [key, fromJson(inner)]));
  }
}
