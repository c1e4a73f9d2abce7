import { MillraceError } from "../errors/millrace-error.js";
import { chooseReader } from "../formats/choice.js";
import { FilesStep } from "../formats/read-files.js";
import * as type from "../options/option-types.js";
import { Batch, type Host } from "../stream/step.js";
import { verb } from "../stream/verb.js";
import { fillWith } from "./shared/options.js";
import { filling } from "../records/filling.js";

export const template = verb({
  name: "template",
  summary: "Gives every record the same fields in the same order, adding and dropping as needed.",
  example: "template -f id,discount,rate --fill-with 0",
  options: {
    fields: { type: type.names, flag: "-f", repeats: true, help: "The fields to have." },
    file: {
      type: type.path,
      flag: "-t",
      help: "A CSV file whose header names the fields to have.",
    },
    fillWith,
  },
  oneOf: [["fields", "file"]],
  splits: ({ file }) => (file === undefined ? "records" : { whole: "reads a file of names" }),
  create({ fields = [], file, fillWith }, context) {
    let fill = filling(fields, fillWith, { only: true });
    return {
      // Other names may well be missing, but a dotted one is likely meant for a nested value.
      fieldsRead: fields.filter((name) => name.includes(context.settings.flattenSeparator)),
      *start() {
        if (file === undefined) return;
        fill = filling(yield* headerOf(file, context.host), fillWith, { only: true });
      },
      row(row) {
        context.emit(fill(row));
      },
    };
  },
});

function* headerOf(source: string, host: Host): Generator<Promise<unknown>, string[]> {
  const reader = chooseReader({ format: "csv", header: false, ragged: true });
  for (const output of new FilesStep([{ source, reader }], host).end()) {
    if (!(output instanceof Batch)) {
      yield output;
      continue;
    }
    const header = output.items.find((item) => typeof item !== "string");
    if (header) return header.shape.names.map((_, position) => header.textAt(position));
  }
  throw new MillraceError("BAD_RECORD", "template: there is no header line", { file: source });
}
