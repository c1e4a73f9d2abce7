// Type-checks lib/ and writes the declarations in dist/. On the way, the `help` of each option and
// the `summary` of each verb, reader and writer become doc comments, so that they are written once.
import ts from "typescript";

const config = ts.getParsedCommandLineOfConfigFile("tsconfig.json", undefined, {
  ...ts.sys,
  onUnRecoverableConfigFileDiagnostic: (diagnostic) => report([diagnostic]),
});

const program = ts.createProgram(config.fileNames, config.options);
const checker = program.getTypeChecker();
report(ts.getPreEmitDiagnostics(program));

const documented = new Map(
  config.fileNames.map((name) => [name, withDocComments(program.getSourceFile(name))]),
);
const host = ts.createCompilerHost(config.options);
const { getSourceFile } = host;
host.getSourceFile = (name, version, ...rest) =>
  documented.has(name)
    ? ts.createSourceFile(name, documented.get(name), version)
    : (program.getSourceFile(name) ?? getSourceFile(name, version, ...rest));
report(
  ts.createProgram(config.fileNames, { ...config.options, noCheck: true }, host).emit().diagnostics,
);

function report(diagnostics) {
  if (diagnostics.length === 0) return;
  const formatHost = { ...ts.sys, getCanonicalFileName: (name) => name, getNewLine: () => "\n" };
  console.error(ts.formatDiagnostics(diagnostics, formatHost));
  process.exit(1);
}

function withDocComments(file) {
  let text = "";
  let copied = 0;
  const visit = (node) => {
    const comment = ts.getJSDocCommentsAndTags(node).length === 0 ? commentFor(node) : undefined;
    if (comment) {
      const start = node.getStart(file);
      text += `${file.text.slice(copied, start)}\n/** ${comment.replaceAll("*/", "*\\/")} */\n`;
      copied = start;
    }
    ts.forEachChild(node, visit);
  };
  visit(file);
  return text + file.text.slice(copied);
}

function commentFor(node) {
  if (ts.isPropertyAssignment(node) || ts.isShorthandPropertyAssignment(node)) {
    const type = checker.getTypeAtLocation(node);
    const help = type.getProperty("type") && literalOf(type, "help");
    if (!help) return undefined;
    const fallback = initializerOf(type, "default")?.getText();
    return /^(?:"|-?\d|true)/.test(fallback ?? "") ? `${help} Default: \`${fallback}\`.` : help;
  }
  if (ts.isVariableStatement(node)) {
    const { initializer } = node.declarationList.declarations[0];
    const definition =
      initializer && ts.isCallExpression(initializer) ? initializer.arguments[0] : undefined;
    if (!definition) return undefined;
    const type = checker.getTypeAtLocation(definition);
    const [summary, holds] = [literalOf(type, "summary"), literalOf(type, "holds")];
    return summary && holds ? `${summary} It holds ${holds}.` : summary;
  }
  return undefined;
}

function initializerOf(type, name) {
  const declaration = type.getProperty(name)?.valueDeclaration;
  return declaration && ts.isPropertyAssignment(declaration) ? declaration.initializer : undefined;
}

function literalOf(type, name) {
  const initializer = initializerOf(type, name);
  return initializer && ts.isStringLiteralLike(initializer) ? initializer.text : undefined;
}
