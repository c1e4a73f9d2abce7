import { excerpt } from "../../errors/millrace-error.js";
import { infer } from "../../values/inference.js";
import { isMissing, refuse } from "../../values/operands.js";
import { bytesToText, textToBytes } from "../../text/utf8.js";
import { ErrorValue, type Value, type ValueMap } from "../../values/value.js";
import { plainText } from "./arguments.js";
import type { FunctionDefinition, Implementation } from "./definition.js";

/** RFC 3986's own regex, which also takes the bare paths of logs and changes no part. */
const URL_PARTS = /^(?:([a-z][a-z\d+.-]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/is;
const HOST_AND_PORT = /^(\[[^\]]*\]|[^:[\]\s]*)(?::(\d{0,5}))?$/;

function onText(name: string, convert: (text: string) => Value): Implementation {
  return (value) => {
    if (isMissing(value)) return value;
    const text = plainText(value);
    return text === undefined ? refuse(name, value) : convert(text);
  };
}

function encode(text: string): string {
  return text.replace(/[^\w.~-]+/g, (run) =>
    textToBytes(run).toString("hex").toUpperCase().replace(/../g, "%$&"),
  );
}

/** Unlike `decodeURIComponent`, this keeps a stray `%` and bytes that are not UTF-8. */
function decode(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) =>
    bytesToText(Buffer.from(run.replaceAll("%", ""), "hex")),
  );
}

function decodeForm(text: string): string {
  return decode(text.replaceAll("+", " "));
}

/** What comes before and after the first separator. */
function halves(text: string, separator: string): [string, string] {
  const at = text.indexOf(separator);
  return at < 0 ? [text, ""] : [text.slice(0, at), text.slice(at + 1)];
}

function parseQuery(query: string): ValueMap {
  const parameters: ValueMap = new Map();
  for (const pair of query.split("&").filter(Boolean)) {
    const [name, text] = halves(pair, "=").map(decodeForm);
    const earlier = parameters.get(name);
    if (Array.isArray(earlier)) earlier.push(infer(text));
    else parameters.set(name, earlier === undefined ? infer(text) : [earlier, infer(text)]);
  }
  return parameters;
}

function parseUrl(text: string): Value {
  const parts: (string | undefined)[] = URL_PARTS.exec(text) ?? [];
  const [, scheme = "", authority = "", path = "", query = "", fragment = ""] = parts;
  const userEnd = authority.lastIndexOf("@");
  const [user, password] = halves(authority.slice(0, Math.max(userEnd, 0)), ":").map(decode);
  const server = HOST_AND_PORT.exec(authority.slice(userEnd + 1));
  if (!server) return new ErrorValue(`${excerpt(text)} has no valid host and port`);
  const port = server.at(2);
  return new Map<string, Value>([
    ["scheme", scheme.toLowerCase()],
    ["user", user],
    ["password", password],
    ["host", server[1].toLowerCase()],
    ["port", port ? Number(port) : ""],
    ["path", path],
    ["query", parseQuery(query)],
    ["fragment", fragment],
  ]);
}

export const urlFunctions: FunctionDefinition[] = [
  {
    name: "url_encode",
    class: "string",
    arity: 1,
    isExtension: true,
    help: "Percent-encodes all but letters, digits and `-_.~`, so that text can be a part of a URL.",
    examples: [['url_encode("thé & cake")', '"th%C3%A9%20%26%20cake"']],
    call: onText("url_encode", encode),
  },
  {
    name: "url_decode",
    class: "string",
    arity: 1,
    isExtension: true,
    help: "Decodes percent escapes, and `+` as a space. A `%` that starts no escape stays.",
    examples: [['url_decode("th%C3%A9+%26+cake")', '"thé & cake"']],
    call: onText("url_decode", decodeForm),
  },
  {
    name: "url_parse",
    class: "string",
    arity: 1,
    isExtension: true,
    help: 'A map of the "scheme", "user", "password", "host", "port", "path", "query" and "fragment" of a URL or a bare path; missing parts are empty. The query is a map of decoded values, with an array for a repeated name.',
    examples: [
      ['url_parse("https://example.org:8443/a?x=1")["port"]', "8443"],
      ['url_parse("/find?q=mill+race&page=2")["query"]', '{"q": "mill race", "page": 2}'],
    ],
    call: onText("url_parse", parseUrl),
  },
];
