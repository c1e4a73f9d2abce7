// A file's schema as a tree of lists, maps and structs, whose leaves are the stored columns.
//
// Each stored value has two levels. Its definition level counts how many of the optional and
// repeated nodes above it are present. Its repetition level says at which list it adds an item.
import type { ParquetType, SchemaElement } from "hyparquet";
import type { DataType, Field, ScalarType } from "../../records/data-type.js";
import { withUniqueNames } from "../columnar/fields.js";
import { verify } from "../core/binary/damage.js";
import { typeOfLeaf } from "./leaf-types.js";

interface Levels {
  /** A lower definition level means that the node is null. */
  readonly definition: number;
  readonly repetition: number;
}

export interface Leaf extends Levels {
  readonly form: "leaf";
  /** Its place among the columns of a row group. */
  readonly index: number;
  readonly type: ScalarType;
  readonly storage: ParquetType;
  /** The length of each value, where it is stored as bytes of one length. */
  readonly length: number;
}

export interface StructNode extends Levels {
  readonly form: "struct";
  readonly fields: readonly { readonly name: string; readonly node: SchemaNode }[];
}

/** Its items have levels that are one higher than its own. A map's are structs of key and value. */
export interface ListNode extends Levels {
  readonly form: "list" | "map";
  readonly item: SchemaNode;
}

export type SchemaNode = Leaf | StructNode | ListNode;

export interface SchemaColumn extends Field {
  readonly node: SchemaNode;
}

/** An element with its children, which the footer lists one after another. */
interface Branch {
  readonly element: SchemaElement;
  readonly children: readonly Branch[];
  readonly leafIndex: number;
}

const MAX_DEPTH = 100;

export function columnsOfSchema(elements: readonly SchemaElement[]): SchemaColumn[] {
  const { fields } = structOf(treeOf(elements), { definition: 0, repetition: 0 });
  return fields.map(({ name, node }) => ({ name, node, type: typeOfNode(node) }));
}

export function leavesOf(node: SchemaNode): Leaf[] {
  if (node.form === "leaf") return [node];
  if (node.form !== "struct") return leavesOf(node.item);
  return node.fields.flatMap((field) => leavesOf(field.node));
}

function treeOf(elements: readonly SchemaElement[]): Branch {
  let next = 0;
  let leafCount = 0;
  const take = (depth: number): Branch => {
    const element = elements.at(next++);
    verify(element !== undefined, "its schema is cut short");
    verify(typeof element.name === "string", "a column has no name");
    verify(depth <= MAX_DEPTH, "its schema is nested too deeply");
    const count = element.num_children ?? 0;
    const isLeaf = depth > 0 && count === 0 && element.type !== undefined;
    const leafIndex = isLeaf ? leafCount++ : -1;
    const children: Branch[] = [];
    while (children.length < count) children.push(take(depth + 1));
    // A group without columns stores nothing.
    const stored = children.filter((child) => child.leafIndex >= 0 || child.children.length > 0);
    return { element, children: stored, leafIndex };
  };
  return take(0);
}

function nodeOf(branch: Branch, above: Levels): SchemaNode {
  const { repetition_type: repetition } = branch.element;
  if (repetition === "REPEATED") {
    return { form: "list", ...above, item: contentOf(branch, itemLevels(above)) };
  }
  const definition = above.definition + (repetition === "OPTIONAL" ? 1 : 0);
  return contentOf(branch, { definition, repetition: above.repetition });
}

function itemLevels({ definition, repetition }: Levels): Levels {
  return { definition: definition + 1, repetition: repetition + 1 };
}

function contentOf(branch: Branch, levels: Levels): SchemaNode {
  const { element, children, leafIndex: index } = branch;
  if (index >= 0 && element.type !== undefined) {
    const { type: storage, type_length: length = 0 } = element;
    return { form: "leaf", ...levels, index, type: typeOfLeaf(element), storage, length };
  }
  const annotation = element.logical_type?.type ?? element.converted_type;
  const isMap = annotation === "MAP" || annotation === "MAP_KEY_VALUE";
  const [repeated] = children;
  const wrapsItems = children.length === 1 && repeated.element.repetition_type === "REPEATED";
  if (!wrapsItems || (!isMap && annotation !== "LIST")) return structOf(branch, levels);

  const inner = itemLevels(levels);
  if (isMap && repeated.children.length === 2) {
    return { form: "map", ...levels, item: structOf(repeated, inner) };
  }
  const item = isItemItself(repeated, element.name)
    ? contentOf(repeated, inner)
    : nodeOf(repeated.children[0], inner);
  return { form: "list", ...levels, item };
}

/** Older writers left out the group that stands between a list and its item. */
function isItemItself({ element, children }: Branch, listName: string): boolean {
  if (children.length !== 1 || children[0].element.repetition_type === "REPEATED") return true;
  return element.name === "array" || element.name === `${listName}_tuple`;
}

function structOf({ children }: Branch, levels: Levels): StructNode {
  const fields = children.map((child) => ({
    name: child.element.name,
    node: nodeOf(child, levels),
  }));
  return { form: "struct", ...levels, fields: withUniqueNames(fields) };
}

function typeOfNode(node: SchemaNode): DataType {
  if (node.form === "leaf") return node.type;
  if (node.form === "struct") {
    const fields = node.fields.map(({ name, node }) => ({ name, type: typeOfNode(node) }));
    return { kind: "struct", fields };
  }
  const item = typeOfNode(node.item);
  if (node.form === "list" || item.kind !== "struct") return { kind: "list", item };
  return { kind: "map", key: item.fields[0].type, value: item.fields[1].type };
}
