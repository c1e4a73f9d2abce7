import { existsSync } from "node:fs";
import { expect } from "chai";
import fc from "fast-check";
import { abbreviationsOf } from "../../build/time/abbreviations.js";
import { instantOf } from "../../build/time/instant.js";
import { instantOfIso, isoText, wallText } from "../../build/time/iso.js";
import { findZone, instantIn, wallTimeIn } from "../../build/time/zone.js";
import { holds } from "../support/properties.js";

const secondsAt = (text) => Date.parse(text) / 1000;

describe("time zones", () => {
  for (const timeZone of ["America/Sao_Paulo", "Africa/Casablanca", "Australia/Lord_Howe"]) {
    it(`shows the time in ${timeZone} as Intl does`, () => {
      const zone = findZone(timeZone);
      const format = new Intl.DateTimeFormat("sv", {
        timeZone,
        dateStyle: "short",
        timeStyle: "medium",
      });
      return holds(fc.integer({ min: -4e9, max: 4e10 }), async (seconds) => {
        expect(wallText(wallTimeIn(zone, instantOf(seconds)))).to.equal(
          format.format(seconds * 1000),
        );
      });
    });
  }

  it("changes the offset at the very second", () => {
    const change = secondsAt("2024-03-31T01:00:00Z");
    const zone = findZone("Europe/Oslo");
    expect([zone.offsetAt(change - 1), zone.offsetAt(change)]).to.eql([3600, 7200]);
  });

  it("has offsets past the range of Date", () => {
    const zone = findZone("Asia/Tokyo");
    expect([zone.offsetAt(-1e18), zone.offsetAt(1e18)]).to.eql([33539, 32400]);
  });

  for (const [what, name, wall, expected] of [
    ["a gap", "America/New_York", "2024-03-10 02:30", "2024-03-10T06:30:00Z"],
    ["an overlap", "America/New_York", "2024-11-03 01:30", "2024-11-03T05:30:00Z"],
    ["a gap", "Europe/Oslo", "2024-03-31 02:30", "2024-03-31T01:30:00Z"],
    ["an overlap", "Europe/Oslo", "2024-10-27 02:30", "2024-10-27T01:30:00Z"],
  ]) {
    it(`resolves ${what} in ${name} as Go does`, () => {
      expect(isoText(instantIn(findZone(name), instantOfIso(wall)))).to.equal(expected);
    });
  }

  it("knows no zone by a wrong name or a path", () => {
    expect(findZone("Europe/Olso")).to.equal(undefined);
    expect(findZone("/usr/share/zoneinfo/UTC")).to.equal(undefined);
    expect(abbreviationsOf("../zoneinfo/UTC")).to.equal(undefined);
  });

  it("takes abbreviations from the system's zone files", function () {
    if (!existsSync("/usr/share/zoneinfo/Europe/Oslo")) this.skip();
    const at = (name, text) => findZone(name).abbreviationAt(secondsAt(text));
    expect(at("Europe/Oslo", "2024-01-01")).to.equal("CET");
    expect(at("europe/oslo", "2300-07-01")).to.equal("CEST");
    expect(at("Asia/Kathmandu", "2024-01-01")).to.equal("+0545");
    expect(at("Asia/Tokyo", "1700-01-01")).to.equal("LMT");
  });
});
