// Works out which variable each name stands for.
import { badProgram } from "../syntax/place.js";
import { isDot, type Node, splitTarget } from "../syntax/tree.js";

export interface Variable {
  readonly name: string;
  readonly type: string | undefined;
  readonly scope: Scope;
}

export class Scope {
  readonly variables = new Map<string, Variable>();

  constructor(private readonly outer?: Scope) {}

  find(name: string): Variable | undefined {
    return this.variables.get(name) ?? this.outer?.find(name);
  }
}

export class Bindings {
  /** The variable that a local, or the name in a call, stands for. */
  readonly variableOf = new Map<Node, Variable>();
  /** The scope that a block, a loop or a function opens. */
  readonly scopeOf = new Map<Node, Scope>();
  /** Names that are read where no variable has them. */
  unbound: Node[] = [];
  /**
   * The unbound names inside function literals. They are looked up again at the end, since a
   * literal may be called after the variable is declared.
   */
  private readonly awaited = new Map<Node, Scope>();
  private literalDepth = 0;

  /** Binds the names in the statements of a program. */
  bindProgram(statements: readonly Node[], mainScope: Scope): void {
    this.bindAll(statements, mainScope);
    for (const [node, scope] of this.awaited) this.refer(node, scope);
    this.unbound = this.unbound.filter((node) => !this.variableOf.has(node));
  }

  private bind(node: Node, scope: Scope): void {
    const { kind, children } = node;
    switch (kind) {
      case "local":
        if (!this.refer(node, scope)) this.unbound.push(node);
        break;
      case "declaration":
        this.bindAll(children.slice(1), scope);
        this.declare(children[0], scope);
        break;
      case "assignment":
      case "compoundAssignment":
        this.bindAssignment(node, scope);
        break;
      case "braces":
      case "for":
        this.bindAll(children, this.open(node, scope));
        break;
      case "forIn":
        this.bindAll(children.slice(-2, -1), scope);
        this.bindBody(node, children.slice(0, -2), scope);
        break;
      case "func":
      case "subr":
        this.bindBody(node, children.slice(0, 1), undefined);
        break;
      case "functionLiteral":
        this.literalDepth++;
        this.bindBody(node, children.slice(0, 1), scope);
        this.literalDepth--;
        break;
      default:
        this.bindOperands(node, kind === "begin" || kind === "end" ? new Scope() : scope);
    }
  }

  private bindAll(nodes: readonly Node[], scope: Scope): void {
    for (const node of nodes) this.bind(node, scope);
  }

  private bindOperands(node: Node, scope: Scope): void {
    if (node.kind === "call") this.refer(node, scope);
    for (const [position, child] of node.children.entries()) {
      // A name after a dot may be the key of a map, so it need not be a variable.
      if (isDot(node) && position === 1 && child.kind === "local") this.refer(child, scope);
      else this.bind(child, scope);
    }
  }

  /** Assigning to a name that no scope around has makes a variable in this one. */
  private bindAssignment({ children: [target, value] }: Node, scope: Scope): void {
    const { base, keys } = splitTarget(target);
    this.bindAll([value, ...keys], scope);
    if (base.kind !== "local") this.bind(base, scope);
    else if (!this.refer(base, scope)) this.declare(base, scope);
  }

  /** Declares the names of a loop or a function, alone or in lists, for its body. */
  private bindBody(node: Node, names: readonly Node[], outer: Scope | undefined): void {
    const scope = this.open(node, outer);
    for (const name of names.flatMap(localsOf)) this.declare(name, scope);
    this.bindAll(node.children.slice(-1), scope);
  }

  private open(node: Node, outer: Scope | undefined): Scope {
    const scope = new Scope(outer);
    this.scopeOf.set(node, scope);
    return scope;
  }

  private refer(node: Node, scope: Scope): boolean {
    const variable = scope.find(node.text);
    if (variable) this.variableOf.set(node, variable);
    else if (this.literalDepth > 0) this.awaited.set(node, scope);
    return variable !== undefined;
  }

  private declare(local: Node, scope: Scope): void {
    const { text: name, type, token } = local;
    if (scope.variables.has(name)) {
      throw badProgram(`the variable ${name} is already defined in this scope`, token);
    }
    scope.variables.set(name, { name, type, scope });
    this.refer(local, scope);
  }
}

export function localsOf(node: Node): readonly Node[] {
  return node.kind === "local" ? [node] : node.children;
}
