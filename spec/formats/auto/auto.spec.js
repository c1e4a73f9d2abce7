import { expect } from "chai";
import iconv from "iconv-lite";
import { readFileSync, writeFileSync } from "node:fs";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { gzipSync } from "node:zlib";
import { command, join, readCsv, readFiles, readJson, writeToFile } from "millrace";
import { outcomeOf, recordsOf } from "../../support/reading.js";
import { collect, failureOf, textOf, useFolder } from "../../support/streams.js";

const RECORDS = [
  { item: "rice", kg: 1200.5, day: "2026-03-14" },
  { item: "oats", kg: -6, day: "2026-03-02" },
  { item: "rye", kg: 3, day: "2026-04-01" },
];
const HEADER = "item,kg,day\n";
const BODY = "rice,1200.5,2026-03-14\noats,-6,2026-03-02\nrye,3,2026-04-01\n";
const CLEAN = HEADER + BODY;

/** The clean table with other spellings in one column. */
const withColumn = (name, texts, separator = ",") =>
  [
    Object.keys(RECORDS[0]),
    ...RECORDS.map((record, at) => Object.values({ ...record, [name]: `"${texts[at]}"` })),
  ]
    .map((cells) => `${cells.join(separator)}\n`)
    .join("");

describe("auto", () => {
  const inFolder = useFolder();

  /** Reads content from a file whose name says nothing. */
  async function read(content, options = {}, name = "in") {
    writeFileSync(inFolder(name), content);
    const warnings = [];
    const onWarning = (warning) => warnings.push(warning.reason);
    const records = await readFiles(inFolder(name), {
      auto: true,
      onWarning,
      ...options,
    }).toArray();
    return { records, warnings };
  }

  describe("reads a table as its clean twin, and says so in one line", () => {
    const SAVED = {
      "semicolons and decimal commas": withColumn("kg", ["1.200,5", "-6", "3,0"], ";"),
      money: withColumn("kg", ["$1,200.50", "($6.00)", "$3"]),
      "dates with the month first": withColumn("day", ["3/14/2026", "3/2/2026", "4/1/2026"]),
      "dates with the day first": withColumn("day", ["14/03/26", "02/03/26", "01/04/26"]),
      "names of months": withColumn("day", ["14 Mar 2026", "March 2, 2026", "01-Apr-26"]),
      "tabs and quotes": withColumn("item", ["rice", "oats", "rye"], "\t"),
      "a title": `Stock, by weight\n\n${CLEAN}`,
      "a padded title": `Stock,,\n,,\n${CLEAN}`,
      "details above it": `Account:,1234\nFrom:,2026-01-01\n\n${CLEAN}`,
      "names of groups above the header": `Goods,Delivery,\n${CLEAN}`,
      comments: `# made by hand\n${CLEAN}# the end\n`,
      "a title as wide as the table": `Report,2026-05-01,by Ana\n${CLEAN}`,
      "a rule and a count, as psql prints": ` item | kg | day\n------+----+----\n${BODY.replaceAll(",", " | ")}(3 rows)\n`,
      "fixed widths and a rule":
        "item kg     day\n---- ------ ----------\nrice 1200.5 2026-03-14\noats     -6 2026-03-02\nrye       3 2026-04-01\n",
      carets: CLEAN.replaceAll(",", "^"),
      "a row of averages": `${CLEAN}Average,399.17,\n`,
      "a Ctrl-Z": `${CLEAN}\x1a`,
      "a code fence": `\`\`\`csv\n${CLEAN}\`\`\`\n`,
      "a row of units": `${HEADER},kg,\n${BODY}`,
      "totals and a note": `${CLEAN}Total,1197.5,\n\nExported on Monday\n,,\n`,
      "rows of nothing": `${HEADER},,\n${BODY},,\n`,
      "a separator after each line": CLEAN.replaceAll("\n", ",\n"),
      "a separator after each record": HEADER + BODY.replaceAll("\n", ",\n"),
      "a separator after the header": `item,kg,day,\n${BODY}`,
      "spaces after separators": withColumn(
        "day",
        RECORDS.map(({ day }) => day),
        ", ",
      ),
      "the header again": CLEAN.replace("rye", `${HEADER}rye`),
      "single quotes": CLEAN.replace(/[a-z]+/g, "'$&'"),
      "UTF-16 without a mark": Buffer.from(CLEAN, "utf16le"),
      "an envelope of JSON": JSON.stringify({ count: 3, data: { items: RECORDS } }),
      "numbers as JSON strings": JSON.stringify(
        RECORDS.map((record) => ({ ...record, kg: String(record.kg) })),
      ),
    };
    for (const [name, content] of Object.entries(SAVED)) {
      it(`with ${name}`, async () => {
        const { records, warnings } = await read(content);
        expect(records).to.eql(RECORDS);
        expect(warnings).to.have.length(1);
        expect(warnings[0]).to.match(/^--auto chose --[^\n]+$/);
      });
    }
  });

  it("tells every format by its content, and is quiet on a clean file", async () => {
    for (const format of [
      "csv",
      "tsv",
      "json",
      "jsonl",
      "yaml",
      "dkvp",
      "xtab",
      "pprint",
      "markdown",
      "usv",
      "xlsx",
      "parquet",
      "arrow",
    ]) {
      await pipeline(Readable.from(RECORDS), writeToFile(inFolder("data"), { format }));
      const warnings = [];
      const records = readFiles(inFolder("data"), {
        auto: true,
        onWarning: (warning) => warnings.push(warning),
      });
      expect(await records.toArray(), format).to.eql(RECORDS);
      expect(warnings, format).to.eql([]);
    }
  });

  it("reads a table that is drawn with lines, as SQLite prints it", async () => {
    const { records } = await read("┌────┬───┐\n│ id │ n │\n├────┼───┤\n│ 1  │ 4 │\n└────┴───┘\n");
    expect(records).to.eql([{ id: 1, n: 4 }]);
  });

  it("warns that a table of text does not heed the option fields", async () => {
    const { warnings } = await read(CLEAN, { fields: ["kg"] });
    expect(warnings.join()).to.contain("all columns are read");
  });

  it("takes the comma of an amount in yen to part thousands", async () => {
    expect((await read('k,n\na,"1,000円"\n')).records).to.eql([{ k: "a", n: 1000 }]);
  });

  it("leaves clean data that only looks dirty as it is", async () => {
    for (const text of [
      "land,n\nNA,1\nNO,2\n",
      "zip,phone,ip\n01234,555 123 456,192.168.100.200\n99501,555 987 654,100.100.100.100\n",
      "version,size\n1.2.24,500 ml\n1.10.23,750 ml\n",
      "x,y\n1.250,0.5\n2.375,1\n",
      "land,2019,2020\nNO,1,2\nSE,3,4\n",
      'k,tags\na,"1,2"\nb,"3,4"\nc,"5,6,7"\n',
      ",a,b\n0,x,1\n1,y,2\n",
      "#,name\n1,Ana\n2,Bo\n",
      "colour,n\n#ff0000,1\n#00ff00,2\n",
      "id,tags\n1,a;b;c\n2,d;e;f\n",
      "full name\nAda Lovelace\nAlan Turing\n",
      "time,event\n2026-03-02 09:15:00,it began\n2026-03-02 09:16:00,it ended\n",
      "firm,sales\nShell,5\nBP,4\nTotal,20\n",
      "a,b\n",
      "",
    ]) {
      expect(await read(text), text).to.eql({
        records: await recordsOf(readCsv, text),
        warnings: [],
      });
    }
    const order = { id: 7, items: [{ sku: "1" }] };
    expect(await read(JSON.stringify(order))).to.eql({ records: [order], warnings: [] });
  });

  it("takes NA for a missing value among numbers, and for Namibia among countries", async () => {
    const { records } = await read("land,kg\nNA,NA\nNO,2\nSE,#DIV/0!\n");
    expect(records).to.eql([
      { land: "NA", kg: "" },
      { land: "NO", kg: 2 },
      { land: "SE", kg: "" },
    ]);
  });

  it("reads each column by its own decimal mark", async () => {
    const { records } = await read("lat;price\n52.52;1,5\n48.137;1.200\n");
    expect(records).to.eql([
      { lat: 52.52, price: 1.5 },
      { lat: 48.137, price: 1200 },
    ]);
    expect((await read("price\n1,5\n2,25\n")).records).to.eql([{ price: 1.5 }, { price: 2.25 }]);
  });

  it("sees that a table has no header, and keeps Windows paths", async () => {
    expect((await read("tea;12,5\nrye;3\n")).records).to.eql([
      { 1: "tea", 2: 12.5 },
      { 1: "rye", 2: 3 },
    ]);
    expect((await read("a,b\tn\nx,y\t1\n")).records).to.eql([{ "a,b": "x,y", n: 1 }]);
    expect((await read("n\tp\n1\tC:\\temp\n")).records).to.eql([{ n: 1, p: "C:\\temp" }]);
  });

  it("tells legacy encodings", async () => {
    for (const [encoding, names] of [
      ["windows-1252", ["Größe", "José", "Søren"]],
      ["windows-1250", ["Dvořák", "Łódź"]],
      ["windows-1254", ["Işık", "Çağla"]],
      ["cp850", ["Müller", "Köln"]],
      ["macintosh", ["Zoë", "Müller", "José"]],
      ["windows-1251", ["Москва", "Иван Петров"]],
      ["windows-1253", ["Αθήνα", "Γιώργος"]],
      ["gbk", ["北京市", "张伟", "王秀英"]],
      ["shift_jis", ["東京都", "やまだ", "カタカナ"]],
    ]) {
      const text = `name,n\n${names.map((name) => `${name},1\n`).join("")}`;
      const { records } = await read(iconv.encode(text, encoding));
      expect(
        records.map(({ name }) => name),
        encoding,
      ).to.eql(names);
    }
  });

  it("stops where two readings fit, and goes on with the option that it names", async () => {
    for (const [content, remedy, options, value] of [
      ["k,v\na,02/03/2026\nb,04/05/2026\n", "--date-order", { dateOrder: "mdy" }, "2026-02-03"],
      ["k;v\na;1.200\nb;3.400\n", "--decimal-comma", { decimalComma: true }, 1200],
      ["k;v\na;1.200\nb;3.400\n", "--decimal-point", { decimalComma: false }, 1.2],
      ['k,v\na,"1,200"\nb,"3,400"\n', "--decimal-point", { decimalComma: false }, 1200],
      [
        iconv.encode("k,v\nKraków,Gdańsk\nWęgry,x\n", "windows-1250"),
        "--encoding",
        { encoding: "windows-1250" },
        "Gdańsk",
      ],
      [iconv.encode("k,v\na,서울\n", "cp949"), "--encoding", { encoding: "cp949" }, "서울"],
    ]) {
      const error = await failureOf(read(content));
      expect(error.file).to.equal(inFolder("in"));
      expect(error.hint).to.contain(remedy);
      expect((await read(content, options)).records[0].v).to.equal(value);
    }
  });

  it("refuses what is no table, and does not choose between two", async () => {
    for (const [text, reason] of [
      ["<html><table></table></html>", "HTML"],
      ["a,b\nx,y\nc,d,e,f\n", "the line has 4 fields"],
      ['[["a"], [1]]', "array of arrays"],
      ["a,b\n1,2\n3,4\n\nx,y,z\n5,6,7\n8,9,10\n", "two tables"],
    ]) {
      expect((await failureOf(read(text))).reason).to.contain(reason);
    }
  });

  it("warns of what it cannot mend", async () => {
    for (const [text, warning] of [
      ["k,v\na,$5\nb,€6\n", 'both "$5" and "€6"'],
      ["k,v\nRed,1\nred,2\nRed,3\n", "count as two values"],
      ["date,v\n46083,1\n46084,2\n", "a spreadsheet's dates"],
      ["k,v\na,1\nb,2\nSubtotal,3\nc,5\n", "a total or a subtotal"],
      ["k,v\nTotal,3\na,1\nb,2\n", "a total or a subtotal"],
      ["k,v\na,2\nb,4\n\nname,age\nx,60\ny,70\n", "a second table"],
      ["size,10,25\nS,1,2\nM,4,5\n", "read as the header"],
      ["Name,Sales,\n,Q1,Q2\na,1,2\nb,3,4\n", "the header has two rows"],
      ['"k,v"\n"a,4"\n', "in quotes as a whole"],
    ]) {
      expect((await read(text)).warnings.join()).to.contain(warning);
    }
  });

  it("lets a given type win for its own field only", async () => {
    const { records } = await read("a,b\n$1,$2\n", { types: { a: "string" } });
    expect(records).to.eql([{ a: "$1", b: 2 }]);
  });

  describe("past the sample", () => {
    const many = (line) => line.repeat(30_000);

    it("makes a bad record of one that breaks the guess", async () => {
      for (const [usual, odd] of [
        ["rice;12,50\n", "12.5"],
        ["rice;12.50\n", "12,5"],
        ["wild rice;12\n", "1.200"],
        ["rice;12.50\n", "NA"],
        ["rice;$12.50\n", "€3"],
        ["rice;14/03/2026\n", "03/14/2026"],
        ["rice;2026-03-14\n", "14/03/2026"],
      ]) {
        const { records, error } = await outcomeOf(
          readCsv,
          `k;v\n${many(usual)}x;${odd}\n${usual}`,
          { auto: true },
        );
        expect(records).to.have.length(30_000);
        expect(error).to.include({ code: "BAD_RECORD", line: 30_002, field: "v" });
      }
    });

    it("still finds the footer, also in a compressed file", async () => {
      const { records, warnings } = await read(
        gzipSync(`item;kg\n${many("wild rice;1,5\n")}Summe;45.000,0\n`),
      );
      expect(records).to.have.length(30_000);
      expect(warnings[1]).to.contain("passed over the footer");
    });
  });

  it("works in a reader's stream, wherever the chunks are cut", async () => {
    const text = `Stock list\n${withColumn("kg", ["1.200,5", "-6", "3,0"], ";")}`;
    expect((await outcomeOf(readCsv, text, { auto: true }, [1])).records).to.eql(RECORDS);
    expect(
      (await outcomeOf(readJson, '[{"a": 1}, {"a": NaN}]', { auto: true }, [3])).records,
    ).to.eql([{ a: 1 }, { a: "" }]);
  });

  it("gives a command's output the format of its input, unless a flag says otherwise", async () => {
    const run = (words, text) => textOf([text], command(words, { onWarning() {} }));
    expect(await run("--auto head -n 1", "a\tb\n1\t2\n3\t4\n")).to.equal("a\tb\n1\t2\n");
    expect(await run("--auto cat", '{"a.b": 1}\n')).to.equal('{"a.b": 1}\n');
    expect(await run("--auto --ocsv --ofs ';' cat", '[{"a": {"b": 1}, "c": 2}]')).to.equal(
      "a.b;c\n1;2\n",
    );
    expect(() => command("--auto put '$x = '")).to.throw();
  });

  it("guesses for each file by itself, and for the left file of a join", async () => {
    writeFileSync(inFolder("a"), "k;v\nx;1,5\n");
    writeFileSync(inFolder("b"), '{"k": "y", "v": 2}\n');
    const quiet = { onWarning() {} };
    expect(
      await readFiles([inFolder("a"), inFolder("b")], { auto: true, ...quiet }).toArray(),
    ).to.eql([
      { k: "x", v: 1.5 },
      { k: "y", v: 2 },
    ]);
    const joined = join({ left: inFolder("a"), leftFormat: { auto: true }, on: ["k"], ...quiet });
    expect(await collect([{ k: "x" }], joined)).to.eql([{ k: "x", v: 1.5 }]);
  });

  it("looks for no NaN inside a JSON string that the sample cuts off", async () => {
    const body = JSON.stringify(Array.from({ length: 40_000 }, () => ({ k: "NaN" })));
    writeFileSync(inFolder("a.json"), JSON.stringify({ id: 1, body }));
    const warnings = [];
    const onWarning = ({ reason }) => warnings.push(reason);
    const records = await readFiles(inFolder("a.json"), { auto: true, onWarning }).toArray();
    expect(records).to.eql([{ id: 1, body }]);
    expect(warnings).to.eql([]);
  });

  it("gives the verbs inside windowed the settings of the command", async () => {
    const words = ["--auto", "windowed", "-n", "1", "put '$b = system(\"echo 2\")'"];
    const output = await textOf(["a,b\n1,\n"], command(words, { allowShell: true }));
    expect(output).to.equal("window_start,window_end,a,b\n1,1,1,2\n");
  });

  it("cleans a workbook as it does CSV", async () => {
    const rows = [
      ["Stock", "", ""],
      ["item", "kg ", "day"],
      ["rice", "1.200,5", "14.03.2026"],
      ["oats", "(6)", "02.03.2026"],
      ["rye", 3, "01.04.2026"],
      ["Total", 1197.5, ""],
    ];
    const sheet = rows.map((cells) => ({ ...cells }));
    await pipeline(Readable.from(sheet), writeToFile(inFolder("a.xlsx"), { header: false }));
    expect(await readFiles(inFolder("a.xlsx"), { auto: true, onWarning() {} }).toArray()).to.eql(
      RECORDS,
    );
    const piped = command("--auto --ojsonl count", { onWarning() {} });
    expect(await textOf([readFileSync(inFolder("a.xlsx"))], piped)).to.equal('{"count": 3}\n');
    expect((await failureOf(read("", {}, "empty.xlsx"))).reason).to.contain("it is empty");
  });
});
