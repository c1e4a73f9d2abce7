// Describes what the package makes public, from the built declarations and the definitions.
import { join } from "node:path";
import ts from "typescript";
import { ROOT } from "./doc-examples.js";
import { programOf } from "./type-check.js";

const ENTRIES = {
  millrace: "index",
  "millrace/gulp": "adapters/gulp",
  "millrace/pino": "adapters/pino",
  "millrace/bullmq": "adapters/bullmq",
};

/** Each export and each of its options or members, as `{ name, type, doc }`. */
export function declarations() {
  const paths = Object.values(ENTRIES).map((entry) => join(ROOT, `dist/${entry}.d.ts`));
  const program = programOf(paths);
  const checker = program.getTypeChecker();
  const show = (type) =>
    checker.typeToString(
      type,
      undefined,
      ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.InTypeAlias,
    );
  const docOf = (symbol) => ts.displayPartsToString(symbol.getDocumentationComment(checker));
  const isOurs = (symbol) =>
    symbol.declarations?.every((node) => !node.getSourceFile().fileName.includes("node_modules"));

  /** The properties of a type, or of any of its alternatives. */
  function membersOf(owner, type) {
    const members = new Map();
    for (const alternative of type.isUnion() ? type.types : [type]) {
      for (const member of checker.getPropertiesOfType(alternative).filter(isOurs)) {
        const known = members.get(member.name) ?? { types: new Set(), doc: "" };
        known.types.add(show(checker.getNonNullableType(checker.getTypeOfSymbol(member))));
        known.doc ||= docOf(member);
        known.isOptional ||= Boolean(member.flags & ts.SymbolFlags.Optional);
        members.set(member.name, known);
      }
    }
    return Array.from(members, ([name, { types, doc, isOptional }]) => ({
      name: `${owner}.${name.replace(/^__@(\w+).*/, "[$1]")}${isOptional ? "?" : ""}`,
      type: [...types].filter((shown) => shown !== "never").join(" | "),
      doc,
    }));
  }

  /** Options are passed as a last parameter, or as the only element of the rest `args`. */
  function parameterOf(parameter) {
    const declared = checker.getTypeOfSymbol(parameter);
    const isRest = parameter.name === "args" && checker.isTupleType(declared);
    const isOptions = isRest || /^(?:options|given)$/.test(parameter.name);
    const isOptional = isRest
      ? declared.target.minLength === 0
      : checker.isOptionalParameter(parameter.valueDeclaration);
    return {
      label: (isOptions ? "options" : parameter.name) + (isOptional ? "?" : ""),
      type: checker.getNonNullableType(isRest ? checker.getTypeArguments(declared)[0] : declared),
      isOptions,
    };
  }

  function describeFunction(name, signature, doc) {
    const parameters = signature.parameters.map(parameterOf);
    const shown = parameters.map(({ label, type, isOptions }) =>
      isOptions ? label : `${label}: ${show(type)}`,
    );
    const result = checker.typeToString(signature.getReturnType());
    const options = parameters
      .filter(({ isOptions }) => isOptions)
      .flatMap(({ type }) => membersOf(name, type));
    return [{ name, type: `(${shown.join(", ")}) => ${result}`, doc }, ...options];
  }

  function describe(name, symbol) {
    if (symbol.flags & (ts.SymbolFlags.Function | ts.SymbolFlags.Variable)) {
      const signatures = checker.getTypeOfSymbol(symbol).getCallSignatures();
      return signatures.flatMap((signature) => describeFunction(name, signature, docOf(symbol)));
    }
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    const members = membersOf(name, type);
    return [
      { name, type: members.length > 0 ? "type" : show(type), doc: docOf(symbol) },
      ...members,
    ];
  }

  return Object.keys(ENTRIES).flatMap((entry, index) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(paths[index])))
      .flatMap((exported) => {
        const symbol =
          exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
        return exported.name === "module.exports"
          ? []
          : describe(index === 0 ? exported.name : `${entry}:${exported.name}`, symbol);
      }),
  );
}
