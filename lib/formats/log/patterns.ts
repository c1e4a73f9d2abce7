import { decodeEscapes } from "../../text/escapes.js";
import { compileRegex } from "../../text/regex/regex.js";

/** Hands each field of a line to `add`, and says whether the line matched. */
export type LineParser = (line: string, add: (name: string, text: string) => void) => boolean;

/** An escape, a class, or the opening of a group with its name if it has one. */
const GROUP_TOKEN = /\\.|\[\^?(?:\\.|\[:\w+:\]|[^\\\]])*\]|\(\?P?<([^=!>][^>]*)>|\((?!\?)/gs;

/** A parser for the named groups of a regex, or nothing if it has none. */
export function groupsParser(pattern: string | RegExp): LineParser | undefined {
  const named: [name: string, group: number][] = [];
  let groups = 0;
  const source = typeof pattern === "string" ? pattern : pattern.source;
  const withoutNames = source.replace(GROUP_TOKEN, (token, name?: string) => {
    if (!token.startsWith("(")) return token;
    groups++;
    if (name !== undefined) named.push([name, groups]);
    return "(";
  });
  if (named.length === 0) return undefined;

  const regex = compileRegex(typeof pattern === "string" ? withoutNames : pattern);
  return (line, add) => {
    const match = regex.match(line);
    if (!match) return false;
    for (const [name, group] of named) add(name, match.groups[group]);
    return true;
  };
}

// The quantifiers below have no choices that multiply, so these take linear time.
const QUOTED = String.raw`"([^"\\]*(?:\\.[^"\\]*)*)"`;
const COMMON = String.raw`^([^\s,]+(?:, ?[^\s,]+)*) (\S+) ([^\s[][^[]*) \[([^\]]+)\] ${QUOTED} (\d{3}|-) (\d+|-)`;
const REQUEST = /^([A-Z-]+) (.+?)(?: (HTTP\/[\d.]+))?$/;
const RFC_3164 =
  /^(?:<(\d{1,3})>)?([A-Z][a-z]{2} [ \d]?\d \d\d:\d\d:\d\d(?:\.\d+)?|\d{4}-\d\d-\d\dT\S+) (?:(\S*[^\s:]) )?(?:([^\s:[]+)(?:\[([^\s\]]*)\])?: ?)?(.*)$/s;
const RFC_5424 = new RegExp(
  String.raw`^<(\d{1,3})>1 (\S+) (\S+) (\S+) (\S+) (\S+) (-|(?:\[[^\]"]*(?:"[^"\\]*(?:\\.[^"\\]*)*"[^\]"]*)*\])+)(?: \ufeff?(.*))?$`,
  "s",
);
const LOGFMT_PAIR = new RegExp(
  String.raw`\s*([^\s="]+)(?:(=)(?:${QUOTED}|([^\s"]\S*))?)?(?:\s+|$)`,
  "y",
);

/** In access logs and in RFC 5424, a dash stands for no value. */
function orEmpty(text: string | undefined): string {
  return text === undefined || text === "-" ? "" : text;
}

function unescapeQuotes(text: string): string {
  return text.includes("\\") ? text.replace(/\\(["\\])/g, "$1") : text;
}

function accessLog(pattern: string, moreNames: string[]): LineParser {
  const regex = new RegExp(`${pattern}(?: (.*))?$`);
  return (line, add) => {
    const match = regex.exec(line);
    if (!match) return false;
    const [, host, ident, user, time, quotedRequest, status, bytes, ...more] = match;
    const request = unescapeQuotes(quotedRequest);
    // Servers log whatever came in place of a request; that goes in the path.
    const [, method, path, protocol] = REQUEST.exec(request) ?? ["", "", request, ""];
    const fields = { host, ident, user, time, method, path, protocol, status, bytes };
    for (const [name, text] of Object.entries(fields)) add(name, orEmpty(text));
    for (const [index, name] of moreNames.entries()) {
      add(name, orEmpty(unescapeQuotes(more[index])));
    }
    // Many servers add fields of their own at the end.
    const extra = more.at(-1)?.trim();
    if (extra) add("extra", extra);
    return true;
  };
}

const SYSLOG_NAMES = ["time", "host", "app", "pid", "msgid", "data"];

/** Both kinds of syslog give the same fields, so that a mix of them makes one table. */
function addSyslog(
  add: Parameters<LineParser>[1],
  priority: string | undefined,
  header: string[],
  message = "",
): true {
  add("facility", priority === undefined ? "" : String(Number(priority) >> 3));
  add("severity", priority === undefined ? "" : String(Number(priority) & 7));
  for (const [index, name] of SYSLOG_NAMES.entries()) add(name, orEmpty(header[index]));
  add("message", message);
  return true;
}

const rfc3164: LineParser = (line, add) => {
  const match = RFC_3164.exec(line);
  return match !== null && addSyslog(add, match[1], match.slice(2, 6), match[6]);
};

const rfc5424: LineParser = (line, add) => {
  const match = RFC_5424.exec(line);
  return match !== null && addSyslog(add, match[1], match.slice(2, 8), match[8]);
};

/** A name without `=` is a flag, and reads as `true`; a line of nothing but those is prose. */
const logfmt: LineParser = (line, add) => {
  let hasPair = false;
  for (LOGFMT_PAIR.lastIndex = 0; LOGFMT_PAIR.lastIndex < line.length;) {
    const match: (string | undefined)[] | null = LOGFMT_PAIR.exec(line);
    if (!match) return false;
    const [, name = "", equals, quoted, bare = ""] = match;
    hasPair ||= equals !== undefined;
    if (equals === undefined) add(name, "true");
    else add(name, quoted === undefined ? bare : decodeEscapes(quoted));
  }
  return hasPair;
};

export const LOG_PRESETS = {
  common: accessLog(COMMON, []),
  combined: accessLog(`${COMMON} ${QUOTED} ${QUOTED}`, ["referer", "agent"]),
  syslog: (line, add) => rfc5424(line, add) || rfc3164(line, add),
  rfc3164,
  rfc5424,
  logfmt,
} satisfies Record<string, LineParser>;

export type LogPreset = keyof typeof LOG_PRESETS;
