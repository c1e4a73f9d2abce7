import { expect } from "chai";
import { put } from "millrace";
import { collect, millrace } from "../../support/streams.js";
import { errorOf, itGives, itStops } from "./calls.js";
import { valueOf } from "../programs.js";

describe("standard timestamps", () => {
  itGives("are cut off, not rounded, also before the epoch", [
    ["sec2gmt(59.9999, 3)", "1970-01-01T00:00:59.999Z"],
    ["sec2gmt(-0.25, 2)", "1969-12-31T23:59:59.75Z"],
    ["nsec2gmt(-1, 12)", "1969-12-31T23:59:59.999999999Z"],
  ]);

  itGives("reach years far from now", [
    ["sec2gmt(-62135596801)", "0000-12-31T23:59:59Z"],
    ["sec2gmtdate(-100000000000)", "-1199-02-15"],
    ["sec2gmt(9223372036854775807)", "292277026596-12-04T15:30:07Z"],
    ['gmt2sec("0001-01-01T00:00:00Z")', -62135596800],
    ["sec2gmt(1e30)", errorOf("out of range")],
  ]);

  itGives("leave what is not a number, unless sec2gmt is asked for decimals", [
    ['sec2gmt("soon")', "soon"],
    ['sec2localtime("", 3, "Asia/Tokyo")', ""],
    ["sec2gmt($missing, 3)", undefined],
    ['sec2gmt("soon", 3)', errorOf('the text "soon"')],
    ['sec2localtime(0, "Asia/Tokyo")', errorOf('the text "Asia/Tokyo"')],
  ]);

  itGives("are read in their common forms", [
    ['gmt2sec("1970-1-2")', 86400],
    ['gmt2sec("1970-01-01 01:02")', 3720],
    ['gmt2sec("1970-01-01T01Z")', 3600],
    ['gmt2sec("1970-01-01T00:00:01,5Z")', 1.5],
    ['gmt2sec("1970-01-01T05:30:00+05:30")', 0],
    ['gmt2sec("1970-01-01 00:00:00 -0100")', 3600],
    ['localtime2sec("1970-01-01T00:00:00Z", "Asia/Tokyo")', 0],
  ]);

  itGives(
    "are errors where no such time exists",
    [
      "2023-02-29",
      "1900-02-29",
      "2024-13-01",
      "2024-01-01T24:00:00Z",
      "2024-01-01T",
      "2024",
      "",
    ].map((text) => [`gmt2sec("${text}")`, errorOf("gmt2sec cannot use")]),
  );
});

describe("the local zone", () => {
  const env = { TZ: "Asia/Tokyo" };
  const hour = 'strftime_local(0, "%H")';

  it("is the argument, else the option, else TZ", async () => {
    expect(await valueOf(hour, "", { env })).to.equal("09");
    expect(await valueOf(hour, "", { env, timeZone: "Europe/Oslo" })).to.equal("01");
    const named = 'strftime_local(0, "%H", "Asia/Dubai")';
    expect(await valueOf(named, "", { env, timeZone: "Europe/Oslo" })).to.equal("04");
  });

  it("follows the program's ENV, and leaves the process's alone", async () => {
    const before = process.env.TZ;
    const stage = put(`ENV["TZ"] = $zone; $* = {"hour": ${hour}}`, { env, timeZone: "UTC" });
    const hours = await collect([{ zone: "Asia/Dubai" }, { zone: "Asia/Tokyo" }], stage);
    expect(hours).to.eql([{ hour: "04" }, { hour: "09" }]);
    expect(process.env.TZ).to.equal(before);
  });

  it("is the system's without TZ", () => {
    const program = `end { ENV["TZ"] = ""; print ${hour} }`;
    expect(millrace(["-n", "put", program], { env }).stdout).to.equal("09\n");
  });

  itGives("may have a colon in front", [[hour, "09"]], { env: { TZ: ":Asia/Tokyo" } });

  itGives("is an error value if an argument is wrong", [
    ['sec2localdate(0, "Mars/Olympus")', errorOf('no time zone "Mars/Olympus"')],
  ]);

  itStops("stops the job if TZ is wrong", [[hour, 'no time zone "Mars"']], { env: { TZ: "Mars" } });
});

describe("durations", () => {
  itGives("start with the largest unit, and keep their sign", [
    ["sec2dhms(0)", "0s"],
    ["sec2dhms(-3600)", "-1h00m00s"],
    ["sec2hms(360001)", "100:00:01"],
    ["fsec2dhms(-0.25)", "-0.250000s"],
    ['hms2sec("-00:00:20")', -20],
    ['dhms2fsec("-1.5h30s")', -5430],
  ]);

  itGives("carry what rounds up to a minute", [
    ["fsec2hms(59.9999999)", "00:01:00.000000"],
    ["fsec2dhms(86399.9999999)", "1d00h00m00.000000s"],
  ]);

  itGives("are exact for 64 bits", [["dhms2sec(sec2dhms(9223372036854775807))", 2n ** 63n - 1n]]);

  itGives("are errors in any other form", [
    ["sec2dhms(1.5)", errorOf("float")],
    ['dhms2sec("1.5h")', errorOf("1.5h")],
    ['dhms2sec("3w")', errorOf("3w")],
    ['hms2sec("1:2:3:4")', errorOf("1:2:3:4")],
  ]);
});

describe("the clock", () => {
  it("agrees with the system's in every unit", async () => {
    const before = Date.now() / 1000;
    const times = await valueOf("[systime(), systimeint(), sysntime() / 1e9]");
    for (const time of times) expect(time).to.be.within(before - 1, Date.now() / 1000 + 1);
  });
});

describe("date_add", () => {
  itGives("ends a short month on its last day", [
    ['date_add("2024-02-29", 1, "year")', "2025-02-28"],
    ['date_add("2024-03-31", -13, "months")', "2023-02-28"],
    ['date_add("2024-11-30", 1, "quarter")', "2025-02-28"],
  ]);

  itGives("keeps the time of day for days, and counts real hours", [
    ['date_add(1711796400, 1, "day", "Europe/Oslo") - 1711796400', 23 * 3600],
    ['date_add("2024-03-30 12:00:00", 24, "hours", "Europe/Oslo")', "2024-03-31 13:00:00"],
    ['date_add("2017-10-14", 1, "day", "America/Sao_Paulo")', "2017-10-15"],
  ]);

  itGives(
    "gives the form that it got",
    [
      ['date_add(0.25, 1, "week")', 604800.25],
      ['date_add("2024-01-01T01:00:00.50+01:00", 1, "minute")', "2024-01-01T00:01:00.50Z"],
      ['date_add("2024-01-01", 1, "hour")', "2024-01-01 01:00:00"],
      ['date_add("", 1, "day")', ""],
    ],
    { timeZone: "UTC" },
  );

  itGives("names what is wrong", [
    ['date_add(0, 1, "fortnight")', errorOf('not "fortnight"')],
    ['date_add(0, 1.5, "days")', errorOf("float")],
    ['date_add("May 1", 1, "day")', errorOf("May 1")],
  ]);
});

describe("date_diff", () => {
  itGives("counts whole units, in either direction", [
    ['date_diff("2024-01-31", "2024-02-29", "months")', 1],
    ['date_diff("2024-01-31", "2024-02-28", "months")', 0],
    ['date_diff("2024-03-15", "2024-01-16", "months")', -1],
    ['date_diff("2024-01-01 12:00", "2024-01-15 11:59", "weeks")', 1],
    ['date_diff(0.75, 2.5, "seconds")', 1],
    ['date_diff(5, 4, "years")', 0],
  ]);

  itGives("takes a short day for a whole one", [
    ['date_diff("2024-03-30T11:00Z", "2024-03-31T10:00Z", "days", "Europe/Oslo")', 1],
    ['date_diff("2024-03-30T11:00Z", "2024-03-31T10:00Z", "days", "UTC")', 0],
  ]);
});
