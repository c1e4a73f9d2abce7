import { expect } from "chai";
import { command, readCsv, readJsonl } from "millrace";
import { outcomeOf, recordsOf } from "../../../support/reading.js";
import { textOf } from "../../../support/streams.js";

const tableOf = (name, texts) => [name, ...texts].map((text) => `"${text}"\n`).join("");

async function expectValues(pairs, options, name = "v") {
  const records = await recordsOf(
    readCsv,
    tableOf(
      name,
      pairs.map(([text]) => text),
    ),
    options,
  );
  expect(records.map((record) => record[name])).to.eql(pairs.map(([, value]) => value));
}

async function expectRefused(texts, options) {
  const { records } = await outcomeOf(readCsv, tableOf("v", texts), {
    ...options,
    skipBadRecords: true,
  });
  expect(records).to.eql([]);
}

describe("the type number", () => {
  const options = { types: { v: "number" } };

  it("reads numbers as people write them", () =>
    expectValues(
      [
        ["$1,200.50", 1200.5],
        ["1 000", 1000],
        ["1\u202f000\u00a0€", 1000],
        ["CHF 1’000.25", 1000.25],
        ["₹1,20,000", 120000],
        ["(200.25)", -200.25],
        ["($5)", -5],
        ["$(5)", -5],
        ["-$5", -5],
        ["5-", -5],
        ["\u22125", -5],
        ["１２．５", 12.5],
        [" $ -   ", 0],
        ["12.5%", 12.5],
        ["007", 7],
        ["1.5E+03", 1500],
        ["", ""],
      ],
      options,
    ));

  it("refuses what it could only misread", () =>
    expectRefused(
      [
        "1,5",
        "1.200,50",
        "0,123",
        "12,34,5",
        "5k",
        "5²",
        "(5",
        "--5",
        "-(5)",
        "1 2",
        "$5€",
        "3-4",
        "NA",
      ],
      options,
    ));

  it("takes a unit that the field's name states", () =>
    expectValues([["12.5 kg", 12.5]], { types: { "mass (kg)": "number" } }, "mass (kg)"));

  it("reads decimal commas in all fields or in one, and then no decimal points", async () => {
    for (const given of [{ ...options, decimalComma: true }, { types: { v: "decimal-comma" } }]) {
      await expectValues(
        [
          ["1.200,50 €", 1200.5],
          ["1.200", 1200],
          ["(3,5)", -3.5],
        ],
        given,
      );
      await expectRefused(["1.5", "1,200.50"], given);
    }
  });

  it("leaves JSON's own numbers, and the spelling of plain ones, alone", async () => {
    const job = command("--jsonl --decimal-comma --types a=number,b=number cat");
    expect(await textOf(['{"a":1.200,"b":"1.200"}'], job)).to.equal('{"a": 1.200, "b": 1200}\n');
  });

  it("drops a plus sign, with which JSON would get a string", async () => {
    const job = command("--icsv --ojsonl --types a=number,b=number cat");
    expect(await textOf(["a,b\n+5,+2.5\n"], job)).to.equal('{"a": 5, "b": 2.5}\n');
  });

  it("names the remedy for a misfit", async () => {
    const hintFor = async (text, type) =>
      (await outcomeOf(readCsv, tableOf("v", [text]), { types: { v: type } })).error.hint;
    expect(await hintFor("1,5", "number")).to.contain("--decimal-comma");
    expect(await hintFor("n/a", "float")).to.contain("--null-values");
    expect(await hintFor("$5", "int")).to.contain("type number");
  });
});

describe("the type date", () => {
  const options = { types: { v: "date" } };

  it("reads times as C, Java, Go and JavaScript print them", () =>
    expectValues(
      [
        ["Mon Mar  2 14:05:00 2026", "2026-03-02T14:05:00"],
        ["Mon Mar 02 14:05:00 UTC 2026", "2026-03-02T14:05:00Z"],
        ["Mon Mar  2 02:05:00 PM UTC 2026", "2026-03-02T14:05:00Z"],
        ["Mon Mar 02 14:05:00 +0100 2026", "2026-03-02T14:05:00+01:00"],
        ["2026-03-02 14:05:00.25 +0100 CET", "2026-03-02T14:05:00.25+01:00"],
        [
          "Mon Mar 02 2026 14:05:00 GMT+0100 (Central European Standard Time)",
          "2026-03-02T14:05:00+01:00",
        ],
        ["20260302T140500Z", "2026-03-02T14:05:00Z"],
      ],
      options,
    ));

  it("refuses a time whose zone has a name and no offset", () =>
    expectRefused(["Mon Mar 02 14:05:00 CST 2026"], options));

  it("reads the usual spellings of a day", () =>
    expectValues(
      [
        "2026-03-02",
        "2026/3/2",
        "20260302",
        "02.03.2026",
        "2. 3. 2026",
        "2 Mar 2026",
        "02-Mar-26",
        "02MAR2026",
        "March 2nd, 2026",
        "Mon, 2 March 2026",
        "2. März 2026",
        "2 de marzo de 2026",
        "2026年3月2日",
        "46083",
      ].map((text) => [text, "2026-03-02"]),
      options,
    ));

  it("keeps the time and the zone", () =>
    expectValues(
      [
        ["3/14/2026 12:05 AM", "2026-03-14T00:05:00"],
        ["14/03/2026 1:05:09 pm", "2026-03-14T13:05:09"],
        ["2026-03-02 09:15:00.250Z", "2026-03-02T09:15:00.250Z"],
        ["02/Mar/2026:09:15:00 +0100", "2026-03-02T09:15:00+01:00"],
        ["46083.5", "2026-03-02T12:00:00"],
      ],
      options,
    ));

  it("refuses days and times that do not exist", () =>
    expectRefused(
      ["2026-02-29", "31/04/2026", "13/13/2026", "2026-03-02 25:00", "2 Foo 2026", "12"],
      options,
    ));

  it("asks for the order only where it matters", async () => {
    await expectValues([["02/02/2026", "2026-02-02"]], options);
    const { error } = await outcomeOf(readCsv, "v\n02/03/2026\n", options);
    expect(error).to.include({ code: "BAD_RECORD", line: 2, field: "v" });
    expect(error.hint).to.contain("--date-order");
  });

  it("keeps to the order that is given", async () => {
    await expectValues([["02/03/26", "2026-03-02"]], { ...options, dateOrder: "dmy" });
    await expectValues([["02/03/69", "1969-02-03"]], { ...options, dateOrder: "mdy" });
    await expectValues([["26/03/02", "2026-03-02"]], { ...options, dateOrder: "ymd" });
    await expectRefused(["03/14/2026"], { ...options, dateOrder: "dmy" });
  });

  it("works in JSON", async () => {
    expect(await recordsOf(readJsonl, '{"v":"2 Mar 2026"}\n{"v":null}', options)).to.eql([
      { v: "2026-03-02" },
      { v: null },
    ]);
  });
});
