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

// No pattern below nests quantifiers that can match the same text, so none backtracks
// exponentially.
const QUOTED = String.raw`"([^"\\]*(?:\\.[^"\\]*)*)"`;
const HOSTS = String.raw`([^\s,]+(?:, ?[^\s,]+)*)`;
/** A user's name may hold spaces, but a dash with more after it means that the line has a field too many. */
const USER = String.raw`(?!- [^[])(\S.*?)`;
const COMMON = String.raw`${HOSTS} (\S+) ${USER} \[([^\][]+)\] ${QUOTED} (\d{3}|-) (\d+|-)`;
const COMBINED = `${COMMON} ${QUOTED} ${QUOTED}`;
const VIRTUAL_HOST = /^([^\s,]+) (?!- )/;
const REQUEST = /^([A-Z-]+) (.+?)(?: (HTTP\/[\d.]+))?$/s;
const SERVER_ESCAPE = /(?:\\x[\da-fA-F]{2})+|\\["\\bnrtv]/g;

const BSD_TIME = String.raw`[A-Z][a-z]{2} [ \d]?\d (?:\d{4} )?\d\d:\d\d:\d\d(?:\.\d+)?`;
const ISO_TIME = String.raw`\d{4}-\d\d-\d\d(?:T| \d\d:)\S+`;
const RFC_3164 = new RegExp(
  String.raw`^(?:<(\d{1,3})>)?(${BSD_TIME}|${ISO_TIME}) (?:(\S*[^\s:]) )?(.*)$`,
  "s",
);

const WORD = String.raw`[^\s:[{"'=]+`;
/** The forms of the tag before a message. Each gives the program's name, and its process id if it has one. */
const TAGS = [
  new RegExp(String.raw`^(${WORD})\[([^\s\]]*)\]: ?`),
  // Only a process id tells a name with spaces from prose, and a long name has capitals besides.
  new RegExp(String.raw`^(${WORD} ${WORD}|${WORD}(?: (?![a-z])${WORD}){2,5})\[(\d+)\]: ?`),
  new RegExp(`^(${WORD}):(?: |$)`),
  // Without a space after it, the colon may be that of a URL, a Windows path or a time.
  /^([A-Za-z][\w./-]+):(?![/\\:\d])/,
];
const RFC_5424 = new RegExp(
  String.raw`^<(\d{1,3})>1 (\S+) (\S+) (\S+) (\S+) (\S+) (-|(?:\[[^\]"]*(?:"[^"\\]*(?:\\.[^"\\]*)*"[^\]"]*)*\])+)(?: \ufeff?(.*))?$`,
  "s",
);

/** Writers of logfmt leave other spaces, such as the ideographic one, unquoted inside a value. */
const SPACES = String.raw` \t-\r`;
const LOGFMT_PAIR = new RegExp(
  `[${SPACES}]*([^${SPACES}="]+)(?:(=)(?:${QUOTED}|([^${SPACES}"][^${SPACES}]*))?)?(?:[${SPACES}]+|$)`,
  "y",
);

/** In access logs and in RFC 5424, a dash stands for no value. */
function orEmpty(text: string | undefined): string {
  return text === undefined || text === "-" ? "" : text;
}

/** Bytes that spell no UTF-8, such as a TLS handshake sent to the wrong port, stay as they are written. */
function unescaped(text: string): string {
  if (!text.includes("\\")) return text;
  return text.replace(SERVER_ESCAPE, (escape) => {
    const decoded = decodeEscapes(escape);
    return decoded.isWellFormed() ? decoded : escape;
  });
}

function accessLog(pattern: string, moreNames: string[]): LineParser {
  const regex = new RegExp(`^${pattern}(?: (.*))?$`, "s");
  return (line, add) => {
    const match = regex.exec(line);
    if (!match) return false;
    const [, host, ident, user, time, request, status, bytes, ...more] = match;
    // Servers log whatever came in place of a request; that goes in the path.
    const [, method, path, protocol] = REQUEST.exec(request) ?? ["", "", request, ""];
    const fields = { host, ident, user, time, method, path, protocol, status, bytes };
    for (const [name, text] of Object.entries(fields)) add(name, unescaped(orEmpty(text)));
    for (const [index, name] of moreNames.entries()) add(name, unescaped(orEmpty(more[index])));
    // Many servers add fields of their own at the end.
    const extra = more.at(-1)?.trim();
    if (extra) add("extra", extra);
    return true;
  };
}

const combined = accessLog(COMBINED, ["referer", "agent"]);

const vhostCombined: LineParser = (line, add) => {
  const match = VIRTUAL_HOST.exec(line);
  if (!match) return false;
  add("vhost", match[1]);
  return combined(line.slice(match[0].length), add);
};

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

function tagOf(content: string): string[] {
  for (const form of TAGS) {
    const match = form.exec(content);
    if (match) return match;
  }
  return [];
}

const rfc3164: LineParser = (line, add) => {
  const match = RFC_3164.exec(line);
  if (!match) return false;
  const [, priority, time, host, content] = match;
  const [tag = "", ...program] = tagOf(content);
  return addSyslog(add, priority, [time, host, ...program], content.slice(tag.length));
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
  combined,
  vhost_combined: vhostCombined,
  syslog: (line, add) => rfc5424(line, add) || rfc3164(line, add),
  rfc3164,
  rfc5424,
  logfmt,
} satisfies Record<string, LineParser>;

export type LogPreset = keyof typeof LOG_PRESETS;

/** The presets that say most of a line come first. */
const BY_PRECISION: readonly LogPreset[] = [
  "combined",
  "vhost_combined",
  "common",
  "syslog",
  "logfmt",
];

/**
 * Any prose with an equals sign in it parses as logfmt, so that preset is suggested only for a line
 * that starts with two pairs.
 */
const STARTS_WITH_PAIRS = /^[\w.@-]+=(?:"[^"]*"|\S*) +[\w.@-]+=/;

/** The preset that reads a line, if there is one. */
export function presetFor(line: string): LogPreset | undefined {
  return BY_PRECISION.find(
    (name) =>
      (name !== "logfmt" || STARTS_WITH_PAIRS.test(line)) &&
      LOG_PRESETS[name](line, () => undefined),
  );
}
