import { badOption } from "../errors/millrace-error.js";
import { perShape, type Shape } from "../records/shape.js";
import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import type { Regex } from "../text/regex/regex.js";
import { matchesAny } from "./shared/field-choice.js";
import { oldTypeFlags, valueFields } from "./shared/options.js";
import { accumulators, interpolate, Statistics } from "./shared/statistics.js";

/** The fields to merge, by the name that their results start with. */
type Merges = Map<string, readonly string[]>;

export const mergeFields = verb({
  name: "merge-fields",
  summary:
    "Gives statistics across several fields of each record, in place of those fields. Empty values are left out, and sums pass over text.",
  example: "merge-fields -k -a min,max -f quantity,rate -o both",
  options: {
    accumulators: { ...accumulators, required: true },
    fields: { type: valueFields, flag: "-f", help: "The fields to merge." },
    regex: {
      type: type.regexes,
      flag: "-r",
      help: "Regexes for the names of the fields to merge.",
    },
    collapse: {
      type: type.regexes,
      flag: "-c",
      help: "Parts of names, as regexes. Fields whose names are the same without them are merged under that name, so _in,_out merges a_in and a_out as a.",
    },
    output: {
      type: type.name,
      flag: "-o",
      help: "What the names of the results start with. It is needed unless fields are collapsed.",
    },
    keepFields: { type: type.toggle, flag: "-k", help: "Keeps the fields that were merged." },
    interpolate,
  },
  oneOf: [["fields", "regex", "collapse"]],
  shortcuts: [oldTypeFlags],
  splits: () => "records",
  create({ accumulators, fields = [], regex, collapse, output, keepFields, interpolate }, context) {
    const statistics = new Statistics(accumulators, interpolate, context);
    const scratch = statistics.newScratch();
    const mergesIn = collapse ? collapsing(collapse) : mergingAll(fields, regex, output);

    const planFor = perShape((shape) => {
      const merges = mergesIn(shape);
      const merged = new Set([...merges.values()].flat());
      return {
        rest: keepFields ? shape : shape.select(shape.names.filter((name) => !merged.has(name))),
        merges: Array.from(merges, ([prefix, names]) => ({
          outputNames: statistics.outputNames(prefix),
          positions: names.map((name) => shape.positionOf(name)),
        })),
      };
    });

    return {
      row(row) {
        const { rest, merges } = planFor(row.shape);
        for (let index = 0; index < merges.length; index++) {
          for (const position of merges[index].positions) {
            scratch.add(statistics.read(row, position), index);
          }
        }
        row.shape = rest;
        for (let index = 0; index < merges.length; index++) {
          statistics.write(row, merges[index].outputNames, scratch.tallies, scratch.tally + index);
        }
        scratch.next(merges.length);
        context.emit(row);
      },
    };
  },
});

function mergingAll(
  fields: readonly string[],
  regexes: readonly Regex[] | undefined,
  output: string | undefined,
): (shape: Shape) => Merges {
  if (output === undefined) {
    throw badOption("merge-fields: output (-o) is required with fields (-f) and regex (-r)");
  }
  return (shape) => {
    const names = regexes
      ? shape.names.filter((name) => matchesAny(regexes, name))
      : fields.filter((field) => shape.has(field));
    return new Map([[output, names]]);
  };
}

function collapsing(parts: readonly Regex[]): (shape: Shape) => Merges {
  return ({ names }) => {
    const merges = new Map<string, string[]>();
    for (const name of names) {
      const prefix = parts.find((part) => part.test(name))?.replace(name, "");
      if (prefix === undefined) continue;
      const merged = merges.get(prefix) ?? [];
      merged.push(name);
      merges.set(prefix, merged);
    }
    return merges;
  };
}
