// One library job, by name, in a process of its own. Each prints a checksum, so that peers can be
// seen to have done the same work.
import { createReadStream } from "node:fs";
import { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";

const millrace = () => import("../../dist/index.js");
let checksum = 0;

function readEveryField(record) {
  for (const name in record) if (record[name] !== "") checksum++;
}

function sink(take, objectMode = true) {
  return new Writable({
    objectMode,
    write(chunk, _, done) {
      take(chunk);
      done();
    },
  });
}

function lineCounter() {
  return sink((bytes) => {
    for (let at = bytes.indexOf(10); at >= 0; at = bytes.indexOf(10, at + 1)) checksum++;
  }, false);
}

async function csvThrough(makeVerbs) {
  const library = await millrace();
  await pipeline(
    createReadStream("orders.csv"),
    library.readCsv(),
    ...makeVerbs(library),
    library.writeCsv(),
    lineCounter(),
  );
}

const JOBS = {
  async readCsv() {
    await pipeline(
      createReadStream("orders.csv"),
      (await millrace()).readCsv(),
      sink(readEveryField),
    );
  },
  async "csv-parse"() {
    const { parse } = await import("csv-parse");
    await pipeline(createReadStream("orders.csv"), parse({ columns: true }), sink(readEveryField));
  },
  async "Papa Parse"() {
    const { default: Papa } = await import("papaparse");
    const chunk = ({ data }) => data.forEach(readEveryField);
    await new Promise((complete, error) => {
      Papa.parse(createReadStream("orders.csv", "utf8"), {
        header: true,
        skipEmptyLines: true,
        chunk,
        complete,
        error,
      });
    });
  },
  async uDSV() {
    const { inferSchema, initParser } = await import("udsv");
    let parser;
    for await (const text of createReadStream("orders.csv", "utf8")) {
      parser ??= initParser(inferSchema(text));
      parser.chunk(text, parser.typedObjs, (record) => void readEveryField(record));
    }
    parser.end();
  },
  async readJson() {
    await pipeline(
      createReadStream("orders.json"),
      (await millrace()).readJson(),
      sink(readEveryField),
    );
  },
  async "stream-json"() {
    const { streamArray } = await import("stream-json/streamers/stream-array.js");
    await pipeline(
      createReadStream("orders.json"),
      streamArray.withParserAsStream(),
      sink(({ value }) => readEveryField(value)),
    );
  },
  async "readJsonl, filter, writeJsonl"() {
    const { filter, readJsonl, writeJsonl } = await millrace();
    const errors = filter('$status >= 500 && $req["method"] == "GET"');
    await pipeline(createReadStream("log.jsonl"), readJsonl(), errors, writeJsonl(), lineCounter());
  },
  async "split2 and through2"() {
    const [{ default: split2 }, { objectTransform }] = await Promise.all([
      import("split2"),
      import("through2"),
    ]);
    const errors = objectTransform((record, _, done) => {
      const isKept = record.status >= 500 && record.req.method === "GET";
      done(null, isKept ? `${JSON.stringify(record)}\n` : undefined);
    });
    await pipeline(createReadStream("log.jsonl"), split2(JSON.parse), errors, lineCounter());
  },
  "five verbs": () =>
    csvThrough(({ cut, filter, head, rename, reorder }) => [
      filter("$quantity > 20"),
      rename({ fields: { k: "id" } }),
      cut({ fields: ["flag"], exclude: true }),
      reorder({ fields: ["id"] }),
      head({ count: 1e9, groupBy: ["shape"] }),
    ]),
  "one verb": () => csvThrough(({ filter }) => [filter("$quantity > 20")]),
  async "readCsv, stats1"() {
    const { readCsv, stats1 } = await millrace();
    const summary = stats1({
      accumulators: ["min", "mean", "max"],
      fields: ["quantity", "rate"],
      groupBy: ["color", "shape"],
    });
    await pipeline(createReadStream("orders.csv"), readCsv(), summary, sink(readEveryField));
  },
  async "DuckDB, one thread"() {
    const { DuckDBInstance } = await import("@duckdb/node-api");
    const database = await DuckDBInstance.create(":memory:", { threads: "1" });
    const result = await (
      await database.connect()
    ).runAndReadAll(`
      select color, shape, min(quantity), avg(quantity), max(quantity), min(rate), avg(rate), max(rate)
      from read_csv('orders.csv') group by color, shape`);
    result.getRowObjects().forEach(readEveryField);
  },
};

await JOBS[process.argv[2]]();
console.log(checksum);
