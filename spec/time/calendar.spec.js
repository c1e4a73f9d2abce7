import { expect } from "chai";
import fc from "fast-check";
import { civilTimeOf, instantShowing, weekdayOf } from "../../build/time/calendar.js";
import { exactSeconds, instantOf } from "../../build/time/instant.js";
import { instantOfIso, isoText } from "../../build/time/iso.js";
import { holds } from "../support/properties.js";

describe("the calendar", () => {
  it("agrees with Date over all its range", () =>
    holds(fc.date({ noInvalidDate: true }), async (date) => {
      const instant = instantOf(date.getTime(), 1000);
      const time = civilTimeOf(instant);
      expect(time).to.eql({
        year: date.getUTCFullYear(),
        month: date.getUTCMonth() + 1,
        day: date.getUTCDate(),
        hour: date.getUTCHours(),
        minute: date.getUTCMinutes(),
        second: date.getUTCSeconds(),
        nanos: date.getUTCMilliseconds() * 1e6,
      });
      expect(weekdayOf(time)).to.equal(date.getUTCDay());
      expect(instantShowing(time)).to.eql(instant);
    }));

  it("takes every 64-bit number of seconds to text and back", () =>
    holds(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), async (seconds) => {
      expect(exactSeconds(instantOfIso(isoText(instantOf(seconds))))).to.equal(seconds);
    }));
});
