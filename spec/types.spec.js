import { writeFileSync } from "node:fs";
import { expect } from "chai";
import { makeProject } from "./support/doc-examples.js";
import { useFolder } from "./support/streams.js";
import { typeErrorsIn } from "./support/type-check.js";

const RIGHT = [
  'm.nest({ field: "x", explode: "values", across: "records", separator: ";" })',
  "m.cut({ regex: /^a/, exclude: true, onWarning: (warning) => warning.code })",
  "m.head()",
  'm.chain("cat", { functions: { loud: (text) => text.toUpperCase() }, variables: { n: 1 } })',
  'm.readFiles("a.txt", { format: "csv", separator: ";" })',
  "(await m.readCsv<{ n: number }>().toArray())[0].n.toFixed()",
  "for await (const record of m.readJsonl<{ n: number }>()) record.n.toFixed()",
  'Buffer.concat(await m.parallel("a.csv", [m.cat(), m.writeCsv()]).toArray())',
  '(await m.parallel("a.csv", [m.map(() => ({ n: 1 }))]).toArray())[0].n.toFixed()',
  '(await m.parallel("a.csv", [m.head()]).toArray())[0].anyField',
  '(await m.parallel<{ n: number }>("a.csv", [m.head()]).toArray())[0].n.toFixed()',
  '(await m.parallel<{ n: number }>("a.csv", "head").toArray())[0].n.toFixed()',
  "(paths: string | string[]) => m.follow(paths)",
  "m.readXlsx({ skipLines: 2, sheet: 1 })",
  'm.readParquet({ fields: ["a"], skipRecords: 2 })',
];

const WRONG = [
  "m.sort()",
  "m.readLog()",
  'm.head({ count: "1" })',
  "m.head({ cuont: 1 })",
  'm.cut({ fields: ["a"], regex: /a/ })',
  'm.stats1({ accumulators: ["meen"], fields: ["x"] })',
  'm.windowed({ every: "1s", count: 1 }, m.cat)',
  'm.windowed({ count: 1, timeField: "t" }, m.cat)',
  "(await m.readCsv<{ n: number }>().toArray())[0].n.toUpperCase()",
  "for await (const record of m.readCsv()) record.n.toFixed()",
  '(await m.parallel("a.csv", [m.writeCsv()]).toArray())[0].anyField',
  'Buffer.concat(await m.parallel("a.csv", [m.head()]).toArray())',
  "m.readParquet({ skipLines: 2 })",
  'm.readXlsx({ encoding: "latin1" })',
];

describe("the types", () => {
  const path = useFolder();

  it("take right uses, and refuse wrong ones", () => {
    makeProject(path());
    const lines = ['import * as m from "millrace"', ...RIGHT, ...WRONG];
    writeFileSync(path("uses.ts"), lines.join(";\n"));
    const faulty = typeErrorsIn([path("uses.ts")]).map(
      (error) => lines[/:(\d+): /.exec(error)[1] - 1],
    );
    expect([...new Set(faulty)]).to.eql(WRONG);
  }).timeout(60_000);

  it("hold for a user who checks libraries too, with exact optional properties", () => {
    makeProject(path());
    const imports = ["millrace", "millrace/gulp", "millrace/pino", "millrace/bullmq"].map(
      (name) => `import "${name}";`,
    );
    writeFileSync(path("uses.ts"), imports.join("\n"));
    const settings = { skipLibCheck: false, exactOptionalPropertyTypes: true };
    expect(typeErrorsIn([path("uses.ts")], settings)).to.eql([]);
  }).timeout(60_000);
});
