import { abbreviationsOf, type Abbreviations } from "./abbreviations.js";
import { DAYS_PER_ERA } from "./calendar.js";
import { offsetOf, offsetText } from "./digits.js";
import { DAY, HOUR, type Instant, modulo, plusSeconds, wholeSeconds } from "./instant.js";
import type { Timestamp } from "./iso.js";

/** A time zone. Its methods take whole seconds since the epoch. */
export interface Zone {
  /** Seconds east of UTC. */
  offsetAt(seconds: number): number;
  /** Such as `CEST`, or `-03` where there are no letters. */
  abbreviationAt(seconds: number): string;
}

export const UTC: Zone = { offsetAt: () => 0, abbreviationAt: () => "UTC" };

/** The name that stands for the zone of the system, as in Go. */
export const SYSTEM_ZONE = "Local";

/** Each locale knows the abbreviations of its own region, which serves where there are no zone files. */
const LOCALES_WITH_ABBREVIATIONS =
  "en-US en-GB en-AU en-CA en-IN en-NZ en-ZA en-HK ja-JP id-ID".split(" ");

/**
 * The IANA names of three letters. `Intl` takes others too, with meanings that nobody expects:
 * `BST` is Dhaka to it, and `AST` Alaska.
 */
const SHORT_NAMES = new Set("CET EET EST GMT HST MET MST PRC ROC ROK UCT UTC WET".split(" "));

/** The zone of an IANA name such as `Europe/Oslo`, if there is one. */
export function findZone(name: string): Zone | undefined {
  if (name === "UTC" || name === "") return UTC;
  if (/^[a-z]{3}$/i.test(name) && !SHORT_NAMES.has(name.toUpperCase())) return undefined;
  try {
    return new IntlZone(name === SYSTEM_ZONE ? undefined : name);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** The zone's local date and time at an instant, stored as if they were in UTC. */
export function wallTimeIn(zone: Zone, instant: Instant): Instant {
  return plusSeconds(instant, zone.offsetAt(wholeSeconds(instant)));
}

/**
 * When the zone's clocks show a time. Where they skip it or show it twice, Go's rule decides:
 * the offset at that time in UTC makes a guess, and the offset at the guess is used.
 */
export function instantIn(zone: Zone, wall: Instant): Instant {
  const seconds = wholeSeconds(wall);
  return plusSeconds(wall, -zone.offsetAt(seconds - zone.offsetAt(seconds)));
}

/** The instant of a timestamp, which is in the zone unless it has an offset. */
export function resolve({ wall, offset }: Timestamp, zone: Zone): Instant {
  return offset === undefined ? instantIn(zone, wall) : plusSeconds(wall, -offset);
}

/** The days around a time on which a zone is asked for its abbreviations, the nearest first. */
const NEARBY_DAYS = [0, -1, 1, -91, 91, -182, 182];

/** Hours east of UTC. Abbreviations that large regions share, such as CST, IST and BST, are left out. */
const WELL_KNOWN_OFFSETS: ReadonlyMap<string, number> = new Map(
  Object.entries({
    HST: -10,
    AKST: -9,
    AKDT: -8,
    PST: -8,
    PDT: -7,
    MST: -7,
    MDT: -6,
    CDT: -5,
    EST: -5,
    EDT: -4,
    GMT: 0,
    WET: 0,
    WEST: 1,
    CET: 1,
    WAT: 1,
    CEST: 2,
    EET: 2,
    CAT: 2,
    SAST: 2,
    EEST: 3,
    EAT: 3,
    HKT: 8,
    AWST: 8,
    JST: 9,
    KST: 9,
    ACST: 9.5,
    AEST: 10,
    ACDT: 10.5,
    AEDT: 11,
    NZST: 12,
    NZDT: 13,
  }),
);

/** The offset that a zone means by an abbreviation around some time, or else the one it is known for. */
export function offsetNamed(abbreviation: string, zone: Zone, near: Instant): number | undefined {
  for (const days of NEARBY_DAYS) {
    const seconds = wholeSeconds(near) + days * DAY;
    if (zone.abbreviationAt(seconds) === abbreviation) return zone.offsetAt(seconds);
  }
  const hours = WELL_KNOWN_OFFSETS.get(abbreviation);
  return hours === undefined ? undefined : hours * HOUR;
}

/** About three days. No zone changes its offset twice in so short a time. */
const SPAN_SECONDS = 2 ** 18;
const MOST_SPANS = 50_000;
/** No zone changes before the year 1000, and from 2400 on only by rules that repeat every era. */
const YEAR_1000 = -30_610_224_000;
const YEAR_2400 = 13_569_465_600;

interface Span {
  readonly before: number;
  readonly changesAt: number;
  readonly after: number;
}

/** Asking `Intl` takes microseconds, so its answers are kept for spans of time. */
class IntlZone implements Zone {
  private readonly offsets: Intl.DateTimeFormat;
  private readonly spans = new Map<number, Span>();
  private abbreviations: Abbreviations | undefined = undefined;

  constructor(private readonly name: string | undefined) {
    this.offsets = this.formatOf("longOffset");
  }

  offsetAt(seconds: number): number {
    const time = withinRules(seconds);
    const index = Math.floor(time / SPAN_SECONDS);
    const span = this.spans.get(index) ?? this.survey(index);
    return time < span.changesAt ? span.before : span.after;
  }

  abbreviationAt(seconds: number): string {
    this.abbreviations ??=
      abbreviationsOf(this.name ?? "") ??
      abbreviationsOf(this.offsets.resolvedOptions().timeZone) ??
      this.intlAbbreviations();
    const offset = this.offsetAt(seconds);
    return (
      this.abbreviations(withinRules(seconds), offset) ?? offsetText(offset).replace(/00$/, "")
    );
  }

  private survey(index: number): Span {
    let low = index * SPAN_SECONDS;
    let high = low + SPAN_SECONDS;
    const before = this.spans.get(index - 1)?.after ?? this.askOffset(low);
    const after = this.spans.get(index + 1)?.before ?? this.askOffset(high);
    while (before !== after && high - low > 1) {
      const middle = (low + high) / 2;
      if (this.askOffset(middle) === before) low = middle;
      else high = middle;
    }
    if (this.spans.size >= MOST_SPANS) this.spans.clear();
    const span = { before, changesAt: high, after };
    this.spans.set(index, span);
    return span;
  }

  private askOffset(seconds: number): number {
    const text = this.offsets.format(seconds * 1000);
    return offsetOf(text.slice(text.lastIndexOf("GMT") + "GMT".length));
  }

  /** For a system without zone files. `Intl` has letters mostly for North America. */
  private intlAbbreviations(): Abbreviations {
    const formats: Intl.DateTimeFormat[] = [];
    return (seconds) => {
      for (const [index, locale] of LOCALES_WITH_ABBREVIATIONS.entries()) {
        const parts = (formats[index] ??= this.formatOf("short", locale)).formatToParts(
          seconds * 1000,
        );
        const name = parts.find(({ type }) => type === "timeZoneName")?.value ?? "";
        if (/^[A-Z]+$/.test(name)) return name;
      }
      return undefined;
    };
  }

  private formatOf(timeZoneName: "longOffset" | "short", locale = "en-US"): Intl.DateTimeFormat {
    return new Intl.DateTimeFormat(locale, { timeZone: this.name, timeZoneName, day: "numeric" });
  }
}

/**
 * Maps a time into the range of `Date`, to one at which every zone has the same offset as at the
 * original.
 */
function withinRules(seconds: number): number {
  if (seconds < YEAR_2400) return Math.max(seconds, YEAR_1000);
  return YEAR_2400 + modulo(seconds - YEAR_2400, DAYS_PER_ERA * DAY);
}
