// Parses types, paths and bounds for the skeleton. A node has only the children that `../types.ts` reads.

import type { SyntaxNode } from "../node.js";
import { parseGenerics, parseParameters } from "./signatures.js";
import type { Scanner } from "./scanner.js";

/** `takesPlus` is false where a `+` belongs to the type around, as after `&` and `Fn() ->`. */
export function parseType(scanner: Scanner, takesPlus = true): SyntaxNode {
  const { start } = scanner;
  scanner.enter();
  const first = parseSimpleType(scanner);
  const rest = takesPlus && scanner.eat("+") ? parseBoundList(scanner) : undefined;
  scanner.leave();
  return rest ? scanner.node("bounded_type", start, [first, ...rest]) : first;
}

function parseSimpleType(scanner: Scanner): SyntaxNode {
  const { start, token } = scanner;
  switch (token) {
    case "&":
    case "*": {
      scanner.next();
      const children = token === "&" && scanner.isLifetime ? [scanner.leaf("lifetime")] : [];
      if (scanner.is("mut")) {
        children.push(scanner.leaf("mutable_specifier"));
      } else if (token === "*") {
        scanner.expect("const");
      }
      children.push(parseType(scanner, false).as("type"));
      return scanner.node(token === "&" ? "reference_type" : "pointer_type", start, children);
    }
    case "(":
      return scanner.list("tuple_type", "()", (_, children) => children.push(parseType(scanner)));
    case "[": {
      scanner.next();
      const children = [parseType(scanner).as("element")];
      if (scanner.eat(";")) {
        children.push(skipExpression(scanner, "]").as("length"));
      }
      scanner.expect("]");
      return scanner.node("array_type", start, children);
    }
    case "!":
      return scanner.leaf("never_type");
    case "dyn":
    case "impl":
      scanner.next();
      return scanner.node(token === "dyn" ? "dynamic_type" : "abstract_type", start, [
        parseBound(scanner).as("trait"),
      ]);
    case "for":
      scanner.next();
      return scanner.node("higher_ranked_trait_bound", start, [
        parseGenerics(scanner),
        parseType(scanner, false).as("type"),
      ]);
    case "fn":
    case "unsafe":
    case "extern": {
      scanner.eat("unsafe");
      if (scanner.eat("extern")) {
        scanner.eat('"');
      }
      scanner.expect("fn");
      return parseFunctionType(scanner, start, [scanner.node("function_modifiers", start)]);
    }
    default:
      return parsePathType(scanner);
  }
}

function parseFunctionType(scanner: Scanner, start: number, children: SyntaxNode[]): SyntaxNode {
  children.push(parseParameters(scanner));
  if (scanner.eat("->")) {
    children.push(parseType(scanner, false).as("return_type"));
  }
  return scanner.node("function_type", start, children);
}

function parsePathType(scanner: Scanner): SyntaxNode {
  const { start } = scanner;
  let path = scanner.is("<") ? parseQualifiedType(scanner) : parsePathStart(scanner);
  for (;;) {
    const hasSeparator = scanner.eat("::");
    if (scanner.is("<")) {
      const list = scanner.list("type_arguments", "<>", parseTypeArgument);
      path = scanner.node("generic_type", start, [path.as("type"), list.as("type_arguments")]);
    } else if (scanner.is("(")) {
      return parseFunctionType(scanner, start, [path.as("trait")]);
    } else if (hasSeparator) {
      path = withSegment(scanner, start, path);
    } else if (scanner.eat("!")) {
      return scanner.node("macro_invocation", start, [parseTokenTree(scanner)]);
    } else {
      return path;
    }
  }
}

function parseQualifiedType(scanner: Scanner): SyntaxNode {
  const { start } = scanner;
  scanner.next();
  let type = parseType(scanner);
  if (scanner.eat("as")) {
    type = scanner.node("qualified_type", start, [type.as("type"), parseType(scanner).as("alias")]);
  }
  scanner.expect(">");
  return scanner.is("::") ? scanner.node("bracketed_type", start, [type]) : scanner.giveUp();
}

/** The first segment of a path, with the `::` before it. */
export function parsePathStart(scanner: Scanner): SyntaxNode {
  const { start } = scanner;
  return scanner.eat("::")
    ? scanner.node("scoped_identifier", start, [parseSegment(scanner).as("name")])
    : parseSegment(scanner);
}

/** Longer paths are left to tree-sitter, since each segment is a level of the tree. */
const LONGEST_PATH_CHARACTERS = 1000;

/** The path that began at `start`, with the segment that the scanner is at. */
export function withSegment(scanner: Scanner, start: number, path: SyntaxNode): SyntaxNode {
  return scanner.start - start > LONGEST_PATH_CHARACTERS
    ? scanner.giveUp()
    : scanner.node("scoped_identifier", start, [path.as("path"), parseSegment(scanner).as("name")]);
}

function parseSegment(scanner: Scanner): SyntaxNode {
  const { token } = scanner;
  return token === "self" || token === "super" || token === "crate" ? scanner.leaf(token) : scanner.name();
}

function parseTypeArgument(scanner: Scanner, children: SyntaxNode[]): void {
  const { start } = scanner;
  if (scanner.isLifetime) {
    children.push(scanner.leaf("lifetime"));
    return;
  }
  const type = parseTypeOrConstant(scanner);
  if (scanner.eat("=")) {
    children.push(
      scanner.node("type_binding", start, [type.as("name"), parseTypeOrConstant(scanner).as("type")]),
    );
  } else {
    children.push(...(scanner.is(":") ? [type, parseBounds(scanner)] : [type]));
  }
}

const STARTS_CONSTANT = /^(?:[-{"\d]|'$|true$|false$)/;

export function parseTypeOrConstant(scanner: Scanner): SyntaxNode {
  const { start, token } = scanner;
  if (!STARTS_CONSTANT.test(token)) {
    return parseType(scanner);
  }
  scanner.eat("-");
  scanner.skip();
  return scanner.node("constant", start);
}

/** From the colon on. */
export function parseBounds(scanner: Scanner): SyntaxNode {
  const { start } = scanner;
  scanner.expect(":");
  return scanner.node("trait_bounds", start, parseBoundList(scanner)).as("bounds");
}

function parseBoundList(scanner: Scanner): SyntaxNode[] {
  const bounds = [parseBound(scanner)];
  while (scanner.eat("+")) {
    bounds.push(parseBound(scanner));
  }
  return bounds;
}

function parseBound(scanner: Scanner): SyntaxNode {
  const { start } = scanner;
  if (scanner.isLifetime) {
    return scanner.leaf("lifetime");
  }
  if (scanner.eat("use")) {
    scanner.list("type_arguments", "<>", parseTypeArgument);
    return scanner.node("use_bounds", start);
  }
  const isRemoved = scanner.eat("?");
  const bound = parseType(scanner, false);
  return isRemoved ? scanner.node("removed_trait_bound", start, [bound]) : bound;
}

export function parseTokenTree(scanner: Scanner): SyntaxNode {
  return scanner.opensGroup ? scanner.leaf("token_tree") : scanner.giveUp();
}

/** Outside brackets, these show that an expression has run on into the next item. */
const NOT_IN_EXPRESSION = new Set("; # pub fn const static struct enum trait impl type mod use".split(" "));

/** Passes an expression that ends before `end` or a closing brace. */
export function skipExpression(scanner: Scanner, end: string): SyntaxNode {
  const { start } = scanner;
  // The scanner has no token for `=>`.
  if (scanner.is(">")) {
    scanner.giveUp();
  }
  for (let previous = ""; !previous || !(scanner.is(end) || scanner.is("}")); scanner.skip()) {
    if (
      NOT_IN_EXPRESSION.has(scanner.token) &&
      previous !== "*" &&
      !(scanner.is("const") && scanner.peek() === "{")
    ) {
      scanner.giveUp();
    }
    previous = scanner.token;
  }
  return scanner.node("expression", start);
}
