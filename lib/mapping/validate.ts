import type { StandardSchemaV1 } from "@standard-schema/spec";
import * as type from "../options/option-types.js";
import { checkArgument } from "../options/options.js";
import { isRecord, type PlainRecord, setProperty } from "../records/plain-values.js";
import type { RecordTransform } from "../stream/streams.js";
import { InvalidRecord } from "./failures.js";
import type { MapOptions } from "./map.js";
import { isThenable, mappingStream } from "./mapping-stream.js";

/** A message names this many of a record's issues, since an array field may have thousands. */
const ISSUES_SHOWN = 5;

const standardSchema = type.programValue<StandardSchemaV1>(
  "a Standard Schema, such as one of zod or valibot",
  (value) => {
    const { "~standard": standard } = Object(value) as Partial<StandardSchemaV1>;
    return typeof standard?.validate === "function";
  },
);

/**
 * Checks each record with a Standard Schema, such as one of zod or valibot, and gives the schema's
 * output. A record that does not fit is a bad record, with its file, its line and the field.
 */
export function validate<Out>(
  schema: StandardSchemaV1<unknown, Out>,
  options?: MapOptions,
): RecordTransform<Out> {
  const { "~standard": standard } = checkArgument("validate", "the schema", standardSchema, schema);
  const call = (record: unknown): unknown => {
    const result = standard.validate(record);
    return isThenable(result)
      ? result.then((settled) => outputOf(settled, record))
      : outputOf(result, record);
  };
  return mappingStream(
    { name: "validate", call, resultsOf: (only) => ({ only }), followsReader: true },
    options,
  );
}

/** Some libraries give a `value` on failure too, so only `issues` tells the two apart. */
function outputOf(result: StandardSchemaV1.Result<unknown>, record: unknown): unknown {
  if (!result.issues) return inOrderOf(record, result.value);
  const { issues } = result;
  const shown = issues.slice(0, ISSUES_SHOWN).map((issue) => {
    const field = fieldOf(issue);
    return field === undefined ? issue.message : `${field}: ${issue.message}`;
  });
  if (issues.length > ISSUES_SHOWN) shown.push(`and ${issues.length - ISSUES_SHOWN} more`);
  const reason = shown.join("; ") || "the schema refuses the record";
  throw new InvalidRecord(reason, issues.length > 0 ? fieldOf(issues[0]) : undefined, issues);
}

/** A nested field is named as it would be flattened, where the elements of an array start at 1. */
function fieldOf({ path = [] }: StandardSchemaV1.Issue): string | undefined {
  const keys = path.map((segment) => (typeof segment === "object" ? segment.key : segment));
  const names = keys.map((key) => String(typeof key === "number" ? key + 1 : key));
  return names.length > 0 ? names.join(".") : undefined;
}

/** A schema lists fields in its own order, which would move the columns of the output. */
function inOrderOf(record: unknown, output: unknown): unknown {
  if (!isRecord(record) || !isRecord(output)) return output;
  // An instance of a class is what the schema was asked to make.
  const isPlain = Object.getPrototypeOf(output) === Object.prototype;
  const kept = Object.keys(record).filter((name) => Object.hasOwn(output, name));
  const names = Object.keys(output);
  if (!isPlain || kept.every((name, position) => name === names[position])) return output;
  const ordered: PlainRecord = {};
  for (const name of [...kept, ...names]) setProperty(ordered, name, output[name]);
  return ordered;
}
