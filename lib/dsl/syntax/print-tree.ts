// Prints syntax trees in the three layouts of Miller, with the nodes that its grammar has.
import { isEnvEntry, type Node } from "./tree.js";

export const TREE_STYLES = ["indented", "parenthesized", "oneLine"] as const;
export type TreeStyle = (typeof TREE_STYLES)[number];

interface PrintedNode {
  readonly text: string;
  readonly label: string;
  readonly children: readonly PrintedNode[];
}

const INDENT = "    ";

export function printTree(program: Node, style: TreeStyle): string {
  const shown = show(program);
  if (style === "oneLine") return `${oneLine(shown)}\n`;
  return style === "indented" ? indented(shown, "") : parenthesized(shown, "");
}

function show(node: Node): PrintedNode {
  const make = (text: string, children: readonly PrintedNode[] = []): PrintedNode => ({
    text,
    label: `[tt:${node.token.kind}] [nt:${node.kind}]`,
    children,
  });
  const { kind, text, type } = node;
  const children = node.children.filter((child) => child.kind !== "omitted").map(show);
  switch (kind) {
    case "braces":
      return make(text, [make(text, children)]);
    case "regex":
      return make(text.slice(0, -1), [make(text.slice(0, -1))]);
    case "variables":
      return make(node.token.text);
    case "index":
      return isEnvEntry(node) ? make("ENV", children.slice(1)) : make(text, children);
    case "fieldNameAt":
      return make("$[]", [make("[]", children)]);
    case "fieldValueAt":
      return make("$[]", [make("[]", [make("[]", children)])]);
    case "compoundAssignment":
      return make(text, children.toSpliced(1, 0, make(text)));
    case "local":
      return type ? make(type, [make(type), make(text)]) : make(text);
    case "parameters": {
      const each = children.map((one) => (one.children.length > 0 ? one : make(one.text, [one])));
      return make(text, each.length > 0 ? [make(text, each)] : []);
    }
    default:
      return make(text, type ? children.toSpliced(1, 0, make(type)) : children);
  }
}

function indented({ text, label, children }: PrintedNode, margin: string): string {
  const below = children.map((child) => indented(child, margin + INDENT));
  return `${margin}"${text}" ${label}\n${below.join("")}`;
}

function parenthesized(shown: PrintedNode, margin: string): string {
  const { text, children } = shown;
  if (children.every((child) => child.children.length === 0)) return `${margin}${oneLine(shown)}\n`;
  const below = children.map((child) => parenthesized(child, margin + INDENT));
  return `${margin}(${text}\n${below.join("")}${margin})\n`;
}

function oneLine({ text, children }: PrintedNode): string {
  return children.length === 0 ? text : `(${text} ${children.map(oneLine).join(" ")})`;
}
