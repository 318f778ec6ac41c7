// Finds where an expression ends in a list of token trees. Precedence does not change where that is, so this only
// alternates between operands and operators.

import { TypeReader, type End } from "./type-reader.js";

const PREFIX_OPERATOR = /^(?:[-!*&]|&&|mut)$/;
const BINARY_OPERATOR = /^(?:[-+*/%^&|=<>]=?|!=|&&|\|\|)$/;

export class ExpressionReader extends TypeReader {
  protected literal(at: number): End {
    const tree = this.trees[at];
    if (tree?.kind === "fragment") {
      const inner = new ExpressionReader(tree.trees, this.budget);
      const holdsOne = inner.literal(inner.skip(0, "-")) === tree.trees.length;
      return holdsOne ? at + 1 : undefined;
    }
    const isLiteral =
      tree?.kind === "literal" || tree?.kind === "string" || /^(true|false)$/.test(this.text(at));
    return isLiteral ? at + 1 : undefined;
  }

  /** In the head of an `if` or a `match`, a brace starts the body and no struct literal. */
  protected expression(start: number, takesStruct: boolean): End {
    return this.nested(() => {
      for (let at: End = start; ;) {
        at = this.attributes(at);
        while (PREFIX_OPERATOR.test(this.text(at))) {
          at++;
        }
        at = this.text(at).startsWith("..") ? at : this.postfixes(this.operand(at, takesStruct));
        if (at !== undefined && this.text(at).startsWith("..")) {
          const isBody = !takesStruct && this.text(at + 1) === "{";
          return (isBody ? undefined : this.expression(at + 1, takesStruct)) ?? at + 1;
        }
        if (at === undefined || !BINARY_OPERATOR.test(this.text(at))) {
          return at;
        }
        at = this.afterToken(at);
      }
    });
  }

  protected operand(at: number, takesStruct: boolean): End {
    const text = this.text(at);
    const tree = this.trees[at];
    if (
      tree?.kind === "group" ||
      text === "_" ||
      this.isFragment(at, "expr", "expr_2021", "block", "literal")
    ) {
      return at + 1;
    }
    if (tree?.kind === "lifetime") {
      return this.text(at + 1) === ":" ? this.nested(() => this.operand(at + 2, takesStruct)) : undefined;
    }
    switch (text) {
      case "async":
      case "move":
      case "const":
      case "unsafe":
      case "loop":
        return this.nested(() => this.operand(at + 1, takesStruct));
      case "|":
      case "||": {
        const body = this.returnType((text === "|" ? this.find(at + 1, /^\|$/) : at) + 1);
        return body === undefined ? undefined : this.expression(body, takesStruct);
      }
      case "return":
      case "break":
      case "continue": {
        const value = this.trees[at + 1]?.kind === "lifetime" ? at + 2 : at + 1;
        return this.expression(value, takesStruct) ?? value;
      }
      case "let":
        return this.expression(this.find(at, /^=$/) + 1, false);
      case "if":
      case "while":
      case "match":
      case "for": {
        const body = this.expression((text === "for" ? this.find(at, /^in$/) : at) + 1, false);
        if (body === undefined || !this.isBlock(body)) {
          return undefined;
        }
        return this.text(body + 1) === "else" ? this.nested(() => this.operand(body + 2, false)) : body + 1;
      }
    }
    const afterPath = this.pathOrMacroCall(at, "expression");
    if (afterPath === undefined) {
      return this.literal(at);
    }
    return takesStruct ? this.skip(afterPath, "{") : afterPath;
  }

  protected postfixes(start: End): End {
    let at = start;
    while (at !== undefined) {
      const text = this.text(at);
      if (text === "?" || text === "(" || text === "[") {
        at++;
      } else if (text === "." && at + 1 < this.trees.length) {
        at = this.text(at + 2) === "::" ? this.angleBrackets(at + 3) : at + 2;
      } else if (text === "as") {
        at = this.type(at + 1, false);
      } else {
        break;
      }
    }
    return at;
  }
}
