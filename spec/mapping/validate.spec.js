import { readFileSync, writeFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { expect } from "chai";
import { flow, parallel, readCsv, readFiles, validate, writeCsv } from "millrace";
import * as v from "valibot";
import { z } from "zod";
import { failureOf, useFolder } from "../support/streams.js";

const SCHEMAS = {
  zod: {
    order: z.object({ rate: z.number(), id: z.number(), note: z.string().default("none") }),
    nested: z.object({ items: z.array(z.object({ price: z.number() })) }),
    later: z.object({ id: z.number().refine(async (id) => id > 1) }),
  },
  valibot: {
    order: v.object({ rate: v.number(), id: v.number(), note: v.optional(v.string(), "none") }),
    nested: v.object({ items: v.array(v.object({ price: v.number() })) }),
    later: v.objectAsync({
      id: v.pipeAsync(
        v.number(),
        v.checkAsync(async (id) => id > 1),
      ),
    }),
  },
};

for (const [library, { order, nested, later }] of Object.entries(SCHEMAS)) {
  describe(`validate, with ${library}`, () => {
    const path = useFolder();
    const quiet = { onWarning() {} };
    const rejects = () =>
      readFileSync(path("rejects"), "utf8").split("\n").slice(0, -1).map(JSON.parse);
    beforeEach(() => writeFileSync(path("a.csv"), "id,rate\n1,1.50\n2,cheap\n3\n4,2\n"));

    it("gives the schema's output, in the input's order and spelling", async () => {
      const stages = [readCsv(), validate(order), writeCsv()];
      const output = await text(flow("id,extra,rate\n1,x,1.50\n", ...stages));
      expect(output).to.equal("id,rate,note\n1,1.50,none\n");
    });

    it("fails with the file, the line and the field", async () => {
      const error = await failureOf(flow(readFiles(path("a.csv")), validate(order)).toArray());
      expect(error).to.include({ code: "BAD_RECORD", file: path("a.csv"), line: 3, field: "rate" });
      expect(error.cause).to.have.length(1);
    });

    it("names a nested field, and a record without a line by its number", async () => {
      const records = [{ items: [] }, { items: [{ price: 1 }, { price: "x" }] }];
      const error = await failureOf(flow(records, validate(nested)).toArray());
      expect(error.field).to.equal("items.2.price");
      expect(error.message).to.match(/^record 2: items\.2\.price: /);
    });

    it("waits for an async schema", async () => {
      const stage = validate(later, { skipBadRecords: true, concurrency: 2, ...quiet });
      expect(await flow([{ id: 1 }, { id: 2 }], stage).toArray()).to.eql([{ id: 2 }]);
    });

    it("shares a file of rejects with the reader, which each run starts anew", async () => {
      for (let runs = 0; runs < 2; runs++) {
        const options = { rejects: path("rejects"), ...quiet };
        await flow(readFiles(path("a.csv"), options), validate(order, options)).toArray();
        const places = rejects().map(({ line, field }) => `${line} ${field}`);
        expect(places).to.have.members(["3 rate", "4 undefined"]);
      }
      await flow([], validate(order, { rejects: path("rejects") })).toArray();
      expect(rejects()).to.eql([]);
    });

    it("skips as the reader does, unless it is told not to", async () => {
      const lines = [];
      const onBadRecord = ({ line }) => lines.push(line);
      const options = { rejects: path("rejects"), onBadRecord, ...quiet };
      for (const source of [
        () => readFiles(path("a.csv"), options),
        () => parallel(path("a.csv"), "cat", { ...options, threads: 1, partSize: 10 }),
      ]) {
        const records = await flow(source(), validate(order, quiet)).toArray();
        expect(records.map(({ id }) => id)).to.eql([1, 4]);
        expect(rejects().map(({ line }) => line)).to.have.members([3, 4]);
      }
      expect(lines.slice(0, 2)).to.have.members([3, 4]);
      const strict = validate(order, { skipBadRecords: false });
      const error = await failureOf(flow(readFiles(path("a.csv"), options), strict).toArray());
      expect(error.line).to.equal(3);
    });
  });
}

describe("validate", () => {
  it("refuses what is no schema", () => {
    expect(() => validate({ id: Number })).to.throw("must be a Standard Schema");
  });
});
