// Uses each feature that loads a package late, and each way of waiting for a file. The package check
// runs it from the installed package: in plain Node, in both kinds of bundle, and under Jest.
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { finished } from "node:stream/promises";
import * as m from "millrace";
import gulp from "millrace/gulp";
import pino from "millrace/pino";

const jsonOf = async (...parts) => (await text(m.flow(...parts, m.writeJsonl()))).trim();
const fixture = (name) => join(process.env.MILLRACE_FIXTURES, name);

const FEATURES = {
  async "csv-parse, through2, re2js and string-width"() {
    const stages = [
      m.readCsv({ escapeChar: "~" }),
      m.map((record) => record),
      m.filter('$name =~ "^(👍+)+$"'),
      m.put('$n = csv_parse("\\"1\\"")[1]'),
      m.writePprint(),
    ];
    assert.equal(await text(m.flow('name,n\n"👍",0\n', ...stages)), "name n\n👍   1\n");
  },
  async encodings() {
    const bytes = Buffer.from([0x61, 0x0a, 0x88, 0x9f, 0x0a]);
    assert.equal(await jsonOf(bytes, m.readCsv({ encoding: "shift_jis" })), '{"a": "亜"}');
    const guessed = m.readFiles(fixture("messy/legacy.csv"), { auto: true, onWarning() {} });
    assert.doesNotMatch(await jsonOf(guessed), /\ufffd/);
  },
  async "jsonPath, YAML and logs"() {
    assert.equal(await jsonOf('{"a":[{"b":1}]}', m.readJson({ jsonPath: "a" })), '{"b": 1}');
    assert.equal(await jsonOf("- a: &x [1]\n  b: *x\n", m.readYaml()), '{"a": [1], "b": [1]}');
    assert.equal(await jsonOf("a=1\n", m.readLog({ pattern: "logfmt" })), '{"a": 1}');
  },
  async bzip2() {
    const packed = Buffer.from(
      "QlpoOTFBWSZTWTzt9psAAAHJAAAQIAIgACAAIZpoM00MvF3JFOFCQPO32mw=",
      "base64",
    );
    assert.equal(await jsonOf(packed, m.readDkvp()), '{"a": 1}');
  },
  async "files of each binary format, and gzip"(folder) {
    for (const name of ["a.parquet", "a.arrow", "a.xlsx", "a.csv.gz"]) {
      await finished(m.flow([{ a: 1, b: "x" }], m.writeToFile(join(folder, name))));
      assert.equal(await jsonOf(m.readFiles(join(folder, name))), '{"a": 1, "b": "x"}');
    }
  },
  async "side outputs, rejects and spilling"(folder) {
    const stages = [
      m.readCsv({ rejects: join(folder, "rejects"), onWarning() {} }),
      m.split({ count: 1, folder: join(folder, "parts"), passOn: true }),
      m.sort({ by: ["a"], memoryLimit: 1, sandbox: true }),
    ];
    assert.equal(await jsonOf("a,b\n1,2\n3\n", ...stages), '{"a": 1, "b": 2}');
    assert.equal(readFileSync(join(folder, "parts/split_1.csv"), "utf8"), "a,b\n1,2\n");
  },
  async "errors of Node's own"(folder) {
    const reading = m.map(() => readFileSync(join(folder, "none")));
    await assert.rejects(jsonOf("a=1\n", m.readDkvp(), reading), { code: "ENOENT", line: 1 });
  },
  async "following a pattern"(folder) {
    writeFileSync(join(folder, "a.log"), "a=1\n");
    const source = m.follow(join(folder, "*.log"), { from: "start" });
    assert.equal(await jsonOf(source, m.readDkvp(), m.head({ count: 1 })), '{"a": 1}');
  },
  async threads(folder, isBundled) {
    writeFileSync(join(folder, "many.csv"), `a\n${"1\n".repeat(5000)}`);
    const warnings = [];
    const options = {
      threads: 2,
      partSize: 1000,
      onWarning: ({ reason }) => warnings.push(reason),
    };
    const counted = m.parallel(join(folder, "many.csv"), "count", options);
    assert.equal(await jsonOf(counted), '{"count": 5000}');
    assert.equal(warnings.length, isBundled ? 1 : 0);
    if (isBundled) assert.match(warnings[0], /one thread/);
  },
  async adapters(folder) {
    const plugin = gulp(() => [m.readCsv(), m.writeJsonl()]);
    const [file] = await plugin.end({ path: "a.csv", contents: Buffer.from("a\n1\n") }).toArray();
    assert.equal(`${file.path} ${file.contents}`, 'a.jsonl {"a": 1}\n');
    const transport = pino({ destination: join(folder, "log.csv"), format: "csv" });
    await finished(transport.end('{"a":1}\n'));
    assert.equal(readFileSync(join(folder, "log.csv"), "utf8"), "a\n1\n");
  },
};

export async function useFeatures({ isBundled }) {
  const folder = mkdtempSync(join(tmpdir(), "millrace-features-"));
  try {
    for (const use of Object.values(FEATURES)) await use(folder, isBundled);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
