import { expect } from "chai";
import fc from "fast-check";
import { put, sec2gmt } from "millrace";
import { collect } from "../support/streams.js";
import { errorOf, itGives } from "../dsl/functions/calls.js";

describe("fractional seconds", () => {
  it("come back exact to the microsecond from 1700 to 2240", async () => {
    const date = fc.date({ min: new Date("1700"), max: new Date("2240"), noInvalidDate: true });
    const time = fc
      .tuple(date, fc.nat(999))
      .map(([at, micros]) => at.toISOString().replace("Z", `${micros}Z`.padStart(4, "0")));
    const records = fc.sample(time, 2000).map((text) => ({ text }));
    const program = put(`
      $seconds = gmt2sec($text);
      $formatted = strftime(strptime($text, "%FT%TZ"), "%FT%H:%M:%6SZ");
      $moved = sec2gmt(date_add(date_add($seconds, 1, "hour"), -1, "hour"), 6)`);
    const results = await collect(records, program, sec2gmt({ fields: ["seconds"], decimals: 6 }));
    expect(results).to.eql(
      records.map(({ text }) => ({ text, seconds: text, formatted: text, moved: text })),
    );
  });

  itGives("are the decimals that the text had", [
    ['gmt2sec("2024-05-06T07:08:09.250Z")', 1714979289.25],
    ["sec2gmt(253402300799.123, 3)", "9999-12-31T23:59:59.123Z"],
    ["sec2gmt(1700000000.1 + 0.101, 3)", "2023-11-14T22:13:20.201Z"],
    ['hms2fsec("00:01:01.029")', 61.029],
    ['dhms2fsec("-1m1.029s")', -61.029],
  ]);
});

describe("the name of a zone", () => {
  const read = (zone) => `strptime("1970-01-02 00:00 ${zone}", "%F %R %Z")`;

  itGives(
    "is honoured by %Z, or gives an error",
    [
      [read("EST"), 86400 + 5 * 3600],
      [read("CEST"), 86400 - 2 * 3600],
      [read("-03"), 86400 + 3 * 3600],
      [read("CST"), errorOf("several meanings")],
      [read("XYZ"), errorOf("XYZ")],
    ],
    { timeZone: "UTC" },
  );

  itGives("is refused where it is an abbreviation that is no zone", [
    ['sec2localdate(0, "BST")', errorOf("BST")],
    ['sec2localdate(0, "ist")', errorOf("ist")],
    ['sec2localtime(0, 0, "CET")', "1970-01-01 01:00:00"],
  ]);
});
