// What can be assigned to and unset.
import { detachValue } from "../../values/detach.js";
import { textOf } from "../../text/text.js";
import { copyValue, type Value } from "../../values/value.js";
import { envEntry } from "../runtime/environment.js";
import { editableField, FieldWriter, removeFromRecord, storeInRecord } from "../runtime/fields.js";
import { index } from "../runtime/indexing.js";
import {
  assignedName,
  positionalName,
  renameFieldAt,
  requirePosition,
} from "../runtime/positions.js";
import { pathOf, removeAt, storeAt } from "../runtime/storing.js";
import { nameOf, type Node, splitTarget } from "../syntax/tree.js";
import { type Code, js, lines } from "./code.js";
import { compileAll, compileFieldNamed, compileOptional, recordAsMap } from "./expressions.js";
import { charged, chargeEntry, chargeRecord } from "./metering.js";
import type { Unit } from "./unit.js";

/**
 * The code for one target of an assignment or `unset`. `setUp` evaluates each key once, and must
 * run before any of the other parts.
 */
export interface Target {
  readonly setUp: Code;
  readonly read: Code;
  /** Like `read`, for a collection that is then changed in place. Not every target has it. */
  readonly edit?: Code;
  /** For an entry of a variable: the collection that it is in, and its key there. */
  readonly entry?: { readonly parent: Code; readonly key: Code };
  /** Copies a value so that the target can keep it. It is left out where `store` makes the copy. */
  readonly own?: (value: Value) => Value;
  store(value: Code): Code;
  readonly remove: Code;
}

export function compileTarget(target: Node, unit: Unit): Target {
  const { base, keys } = splitTarget(target);
  const values = [...leadingKeys(base, unit), ...compileAll(keys, unit)];
  const path = values.map((_, level) => js`key${level}`);
  const setUp = lines(
    values.map((value, level) => js`const ${path[level]} = ${charged("read", value, unit)};`),
  );
  return { setUp, ...accessOf(base, path, unit) };
}

type Access = Omit<Target, "setUp">;

/** `$name` and `@name` are entries of `$*` and `@*`, and so start their paths. */
function leadingKeys(base: Node, unit: Unit): Code[] {
  if (base.kind === "field" || base.kind === "variable") return [unit.constant(nameOf(base))];
  return compileAll(base.children, unit);
}

function accessOf(base: Node, path: Code[], unit: Unit): Access {
  switch (base.kind) {
    case "local":
      return localAccess(base, path, unit);
    case "context":
      return {
        ...mapAccess(unit.constant(unit.state.env), path, unit),
        read: unit.call(envEntry, unit.constant(unit.state.env), ...path),
        own: (value) => (value === undefined ? value : textOf(value)),
        edit: undefined,
        entry: undefined,
      };
    case "variable":
    case "variables":
    case "indirectVariable":
      return variableAccess(base, path, unit);
    case "fieldNameAt":
      return positionalNameAccess(path[0], unit);
    case "fieldValueAt":
      return positionalValueAccess(base, path, unit);
    default:
      return recordAccess(base, path, unit);
  }
}

function localAccess(base: Node, path: Code[], unit: Unit): Access {
  const variable = unit.program.bindings.variableOf.get(base);
  // Only `unset` can name a local that does not exist.
  const local = variable ? unit.local(variable) : js`t`;
  const assign = (value: Code): Code =>
    js`${local} = ${unit.typed(value, variable?.type, `the variable ${base.text}`)};`;
  const read = indexed(local, path, unit);
  const isWhole = path.length === 0;
  const remove = isWhole ? js`${local} = undefined;` : mapAccess(local, path, unit).remove;
  return {
    read,
    edit: read,
    entry: entryIn(local, path, unit),
    own: copyValue,
    store: (value) =>
      isWhole
        ? assign(value)
        : setting(local, path, assign(unit.call(storeAt, local, js`path`, value)), unit),
    remove: variable ? remove : js``,
  };
}

function variableAccess(base: Node, path: Code[], unit: Unit): Access {
  const { variables } = unit;
  const access = mapAccess(variables, path, unit);
  if (path.length === 0) {
    return {
      ...access,
      store: (value) => js`${unit.stateCode}.replaceVariables(${value});`,
      remove: js`${variables}.clear();`,
    };
  }
  if (base.kind !== "variable" || path.length > 1) return access;
  return { ...access, store: (value) => js`${variables}.set(${path}, ${value});` };
}

function mapAccess(map: Code, path: Code[], unit: Unit): Access {
  const read = indexed(map, path, unit);
  return {
    read,
    edit: read,
    entry: entryIn(map, path, unit),
    own: detachValue,
    store: (value) => setting(map, path, js`${unit.call(storeAt, map, js`path`, value)};`, unit),
    remove: removing(map, path, js`${unit.call(removeAt, map, js`path`)};`, unit),
  };
}

function recordAccess(base: Node, path: Code[], unit: Unit): Access {
  const record = unit.stateCode;
  const whole = recordAsMap(unit);
  if (path.length === 0) {
    const store = (value: Code): Code => js`${unit.stateCode}.replaceRecord(${value});`;
    return { read: whole, store, remove: store(js`new Map()`) };
  }
  const [name, ...rest] = path;
  const isNamed = base.kind === "field";
  const field = isNamed ? compileOptional(base, unit) : compileFieldNamed(name, unit, false);
  return {
    read: indexed(field, rest, unit),
    edit: isNamed ? indexed(unit.call(editableField, record, name), rest, unit) : undefined,
    own: copyValue,
    store: (value) =>
      isNamed && rest.length === 0
        ? js`${unit.constant(new FieldWriter(nameOf(base)))}.set(${record}, ${value});`
        : setting(whole, path, js`${unit.call(storeInRecord, record, js`path`, value)};`, unit),
    remove: removeField(path, unit),
  };
}

function positionalNameAccess(position: Code, unit: Unit): Access {
  const read = unit.call(positionalName, position, unit.row);
  const checked = unit.call(requirePosition, position);
  return {
    read,
    store: (value) =>
      js`${chargeRecord(unit)} ${unit.call(renameFieldAt, checked, unit.row, value)};`,
    remove: removeField([read], unit),
  };
}

function positionalValueAccess(base: Node, [position, ...rest]: Code[], unit: Unit): Access {
  const namedBy = (nameAt: typeof positionalName): Access =>
    recordAccess(base, [unit.call(nameAt, position, unit.row), ...rest], unit);
  const assigning = namedBy(assignedName);
  return { ...namedBy(positionalName), store: (value) => assigning.store(value) };
}

function removeField(path: Code[], unit: Unit): Code {
  const mayRepeat = unit.constant((unit.frame.loop ?? unit.frame.routine) !== undefined);
  const statement = js`${unit.call(removeFromRecord, unit.stateCode, js`path`, mayRepeat)};`;
  return removing(recordAsMap(unit), path, statement, unit);
}

function entryIn(base: Code, path: Code[], unit: Unit): Target["entry"] {
  const key = path.at(-1);
  return key && { parent: indexed(base, path.slice(0, -1), unit), key };
}

export function indexed(base: Code, keys: readonly Code[], unit: Unit): Code {
  return keys.reduce((collection, key) => unit.call(index, collection, key), base);
}

function setting(base: Code, keys: Code[], statement: Code, unit: Unit): Code {
  return withPath(keys, js`${chargeEntry("setEntry", base, unit)} ${statement}`, unit);
}

function removing(base: Code, keys: Code[], statement: Code, unit: Unit): Code {
  return withPath(keys, js`${chargeEntry("removeEntry", base, unit)} ${statement}`, unit);
}

/** Runs a statement with the keys as `path`, unless one of them is absent. */
function withPath(keys: Code[], statement: Code, unit: Unit): Code {
  return js`{ const path = ${unit.call(pathOf, js`[${keys}]`)}; if (path) { ${statement} } }`;
}
