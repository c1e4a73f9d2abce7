import { expect } from "chai";
import fc from "fast-check";
import { holds } from "../../support/properties.js";
import { errorOf, itGives } from "./calls.js";
import { valueOf } from "../programs.js";

describe("strftime", () => {
  const sunday = Date.parse("2024-03-03T03:04:07Z") / 1000 + 0.0625;
  const inFormat = (format) => `strftime(${sunday}, "${format}")`;

  itGives("knows every directive", [
    [inFormat("%A %a %B %b %h %C %y %Y"), "Sunday Sun March Mar Mar 20 24 2024"],
    [inFormat("%d|%e|%j|%m|%u|%w"), "03| 3|063|03|7|0"],
    [inFormat("%H|%k|%I|%l|%M|%S|%p"), "03| 3|03| 3|04|07|AM"],
    [inFormat("%c|%v|%x|%X"), "Sun Mar  3 03:04:07 2024| 3-Mar-2024|03/03/24|03:04:07"],
    [inFormat("%D|%F|%R|%r|%T"), "03/03/24|2024-03-03|03:04|03:04:07 AM|03:04:07"],
    [inFormat("%1S|%3S|%9S|%N|%O|%s"), "07.0|07.062|07.062500000|062500000|62500000|1709435047"],
    [inFormat("%Z%n%z%t%%d"), "UTC\n+0000\t%d"],
    ['strftime(0, "%I %p") . strftime(43200, " %I %p")', "12 AM 12 PM"],
  ]);

  itGives("numbers the weeks around New Year", [
    ['strftime(gmt2sec("2023-01-01"), "%U %W %V")', "01 00 52"],
    ['strftime(gmt2sec("2024-01-01"), "%U %W %V")', "00 01 01"],
    ['strftime(gmt2sec("2024-12-30"), "%U %W %V")', "52 53 01"],
    ['strftime(gmt2sec("2021-01-03"), "%U %W %V")', "01 00 53"],
  ]);

  itGives("writes offsets west of UTC, and the epoch's seconds in any zone", [
    ['strftime_local(0, "%R %z %s", "America/St_Johns")', "20:30 -0330 0"],
  ]);

  itGives("lets the empty field through, and names what is wrong", [
    ['strftime("", "%Y")', ""],
    ['strftime("x", "%Y")', errorOf('the text "x"')],
    ['strftime(0, "%Q")', errorOf('"%Q"')],
    ['strftime(0, "100%")', errorOf('"%"')],
  ]);
});

describe("strptime", () => {
  const gives = (text, format, iso) => [`strptime("${text}", "${format}")`, Date.parse(iso) / 1000];
  const refuses = (text, format) => [`strptime("${text}", "${format}")`, errorOf("is no time")];

  itGives("reads names in any case, short numbers and the twelve-hour clock", [
    gives("tue,  2 JANUARY 2024", "%a, %e %B %Y", "2024-01-02"),
    gives("1/2/68 12:30 am", "%m/%d/%y %I:%M %p", "2068-01-02T00:30Z"),
    gives("31/Dec/69 12:00:00 PM", "%d/%b/%y %r", "1969-12-31T12:00Z"),
    gives("2024-366", "%Y-%j", "2024-12-31"),
    gives("7:05", "%H:%M", "1970-01-01T07:05Z"),
    gives("-1.5", "%s", "1969-12-31T23:59:58.5Z"),
    ['strptime(19700102, "%Y%m%d")', 86400],
  ]);

  itGives("reads a fraction, except after a plain %S at the end", [
    gives("01.5Z", "%SZ", "1970-01-01T00:00:01.5Z"),
    gives("01.5", "%S.%f", "1970-01-01T00:00:01.5Z"),
    gives("01.5", "%3S", "1970-01-01T00:00:01.5Z"),
    refuses("01.5", "%S"),
    refuses("01.Z", "%SZ"),
  ]);

  itGives(
    "reads offsets, and the local zone's abbreviations",
    [
      gives("2024 +05:30", "%Y %z", "2024-01-01T00:00+05:30"),
      gives("2024 Z", "%Y %z", "2024-01-01"),
      gives("2024-11-03 01:30 EDT", "%F %R %Z", "2024-11-03T05:30Z"),
      gives("2024-11-03 01:30 EST", "%F %R %Z", "2024-11-03T06:30Z"),
      gives("2024 UTC", "%Y %Z", "2024-01-01"),
    ],
    { timeZone: "America/New_York" },
  );

  itGives("refuses times that do not exist, and text that is left over", [
    refuses("2023-02-29", "%F"),
    refuses("2023-366", "%Y-%j"),
    refuses("13:00 PM", "%I:%M %p"),
    refuses("2024-01-01 x", "%F"),
    refuses("", "%F"),
    ['strptime("1", "%Q")', errorOf('"%Q"')],
  ]);

  it("undoes strftime to the nanosecond", () =>
    holds(fc.bigInt(10n ** 17n, 2n ** 63n - 1n), async (nanos) => {
      const format = '"%A %e %B %Y %l:%M:%9S %p %z"';
      const expression = `strpntime(strfntime_local(@t, ${format}, "Europe/Oslo"), ${format})`;
      expect(await valueOf(expression, "", { variables: { t: nanos } })).to.equal(nanos);
    }));
});
