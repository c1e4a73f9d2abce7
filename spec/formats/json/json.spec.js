import { expect } from "chai";
import { command, readJson, readJsonl } from "millrace";
import { firstWhileOpen, outcomeOf, recordsOf } from "../../support/reading.js";
import { textOf } from "../../support/streams.js";

describe("readJson", () => {
  it("reads arrays and objects that follow each other", async () => {
    const text = '[{"a":1}] {"a":2},\ufeff{"a":3}[]';
    expect(await recordsOf(readJson, text)).to.eql([{ a: 1 }, { a: 2 }, { a: 3 }]);
  });

  it("gives a record of an array that is still open", async () => {
    expect(await firstWhileOpen(readJson(), '[{"a":1}')).to.eql({ a: 1 });
  });

  it("applies -S and -A to numbers, also nested ones and those at a path", async () => {
    const types = "put -q '$t = typeof($a) . typeof($b[1]); emit {\"t\": $t}'";
    const typesWith = (flags, text) => textOf([text], command(`--ijson ${flags} ${types}`));
    const record = '{"a":1,"b":[2]}';
    expect(await typesWith("-S", record)).to.equal("t=stringstring\n");
    expect(await typesWith("-A", record)).to.equal("t=floatfloat\n");
    expect(await typesWith("-A --json-path d", `{"d":${record}}`)).to.equal("t=floatfloat\n");
  });

  it("takes comment lines anywhere, and counts them", async () => {
    const printed = [];
    const text = '#1\n[{"a":\n#2 "\n"#"},\r#3\noops]';
    const options = { passComments: "#", print: (line) => printed.push(line) };
    const { records, error } = await outcomeOf(readJson, text, options, [2]);
    expect(records).to.eql([{ a: "#" }]);
    expect(printed).to.eql(["#1\n", '#2 "\n', "#3\n"]);
    expect(error.line).to.equal(6);
  });

  it("counts the lines of many records that are alike", async () => {
    const { error } = await outcomeOf(readJson, `${'{\r\n"a": [\n1]\n}\n'.repeat(10)}x`);
    expect(error.line).to.equal(41);
  });

  it("says what is not JSON", async () => {
    const HINTS = { '{"a":1,}': "no comma", '[{"a":1},]': "no comma", '{"a":NaN}': "no NaN" };
    for (const [text, hint] of Object.entries(HINTS)) {
      expect((await outcomeOf(readJson, text)).error.hint).to.contain(hint);
    }
    expect((await outcomeOf(readJson, '[{"a":1}')).error.reason).to.contain('before the "]"');
  });

  describe("skipping a bad record", () => {
    const nested = (value) =>
      `{\n  "x": ${value},\n  "y": [\n    {"n": 9},\n    {\n"n": 9}\n  ]\n}`;
    const BAD = {
      "a bad word": '{"x":oops,"y":{"n":9}}',
      "a bad word in a pretty record": nested("oops"),
      "an open string in a pretty record": nested('"open'),
      "a bad word in a record without indentation":
        '{\n"x": oops,\n"y": [\n{"n":9},\n{"n":9}\n]\n}',
      "a quote that is not escaped": '{"x":"5" nail","y":{"n":9}}',
      "a wrong bracket": '{"x":[1,{"n":9}}',
      "a cut in a string": '{"x":"cut',
      "a cut after a value": '{"x":1',
      "a scalar": "7",
    };
    const expectOnlyGood = async (reader, text) => {
      for (const sizes of [[1], [1000]]) {
        const { records, bad, error } = await outcomeOf(
          reader,
          text,
          { skipBadRecords: true },
          sizes,
        );
        expect({ records, error }).to.eql({
          records: [{ n: 1 }, { n: 2 }, { n: 3 }],
          error: undefined,
        });
        expect(bad, text).to.have.length(1);
      }
    };

    for (const [name, bad] of Object.entries(BAD)) {
      it(`loses nothing and invents nothing at ${name}`, async () => {
        const items = ['{"n":1}', bad, '{"n":2}', '{"n":3}'];
        await expectOnlyGood(readJson, items.join("\n"));
        await expectOnlyGood(readJsonl, items.join("\n"));
        await expectOnlyGood(readJson, `[\n${items.join(",\n")}\n]\n`);
        await expectOnlyGood(readJson, `[${items.join(",")}]`);
      });
    }

    it("goes on after a line that was cut where a value may follow", async () => {
      for (const cut of ['{"x":', '{"x":[1,']) {
        await expectOnlyGood(readJson, `{"n":1}\n${cut}\n{"n":2}\n{"n":3}\n`);
        await expectOnlyGood(readJsonl, `{"n":1}\n{"n":2}\n${cut}\n{"n":3}\n`);
      }
    });

    it("keeps the records around a comma that is missing or one too many", async () => {
      await expectOnlyGood(readJson, '[{"n":1} {"n":2},{"n":3}]');
      await expectOnlyGood(readJson, '[{"n":1},,{"n":2},{"n":3}]');
      await expectOnlyGood(readJson, '[{"n":1},{"n":2},{"n":3},]');
    });

    it("takes each bad line of a log by itself", async () => {
      const lines = ['[INFO] got {"n":9}', '{"cut":', "oops {", '{"n":1}'];
      const { records, bad } = await outcomeOf(readJsonl, lines.join("\n"), {
        skipBadRecords: true,
      });
      expect(records).to.eql([{ n: 1 }]);
      expect(bad).to.eql(lines.slice(0, 3).map((line, index) => [index + 1, line]));
    });
  });

  describe("at a path", () => {
    const read = (text, jsonPath, options) => outcomeOf(readJson, text, { jsonPath, ...options });

    it("keeps the spelling of numbers and the order of keys", async () => {
      const text = '{"items":[{"no":0}],"data":{"items":[{"b":1.50,"7":{"x":[1e3,"é\\n"]}}]}}';
      expect(await textOf([text], command("--ijson --ojsonl --json-path data.items cat"))).to.equal(
        '{"b": 1.50, "7": {"x": [1e3, "é\\n"]}}\n',
      );
    });

    it("goes through arrays and documents, and takes an object as one record", async () => {
      const text = '[{"a.b":[{"n":1}]},{"a.b":{"n":2}}] {"a.b":[]}';
      expect((await read(text, ["a.b"])).records).to.eql([{ n: 1 }, { n: 2 }]);
    });

    it("holds only the records to the size limit", async () => {
      const long = "x".repeat(500);
      const text = `{"blob":"${long}","d":[{"n":1},\n{"n":"${long}"}]}`;
      const { records, error } = await read(text, "d", { maxRecordBytes: 100 });
      expect(records).to.eql([{ n: 1 }]);
      expect(error).to.include({ code: "LIMIT_EXCEEDED", line: 2 });
    });

    it("reports what is no record, and what is no JSON, by line", async () => {
      const text = '{"d":[\n{"n":1},\n"x",\n{"n":2},{"n" 3}]}';
      const { records, bad, error } = await read(text, "d", { skipBadRecords: true });
      expect(records).to.eql([{ n: 1 }, { n: 2 }]);
      expect(bad).to.eql([[3, '"x"']]);
      expect(error).to.include({ code: "BAD_RECORD", line: 4 });
    });

    it("says so if the path leads nowhere", async () => {
      const { error } = await read('{"data":{"items":[]}}', "data.itmes");
      expect(error.message).to.match(/nothing at "data.itmes"\nDid you mean "items"/);
    });
  });
});
