// Finds where a fragment such as `$e:expr` or `$t:ty` ends. The call is taken to be valid Rust, so this follows the
// grammar only as far as it decides whether a fragment can start at a token, and where it stops.

import { ExpressionReader } from "./expression-reader.js";
import { CannotExpand, type Budget } from "./limits.js";
import { textOf, type Tree } from "./token-trees.js";
import type { End } from "./type-reader.js";

const ITEM_QUALIFIER = /^(?:default|const|async|unsafe|safe|auto|extern)$/;
const ITEM_WITH_BODY = /^(?:fn|struct|enum|union|trait|impl|mod|macro|\{)$/;
const ITEM_WITH_SEMICOLON = /^(?:use|type|static|crate)$/;

export function fragmentEnd(specifier: string, trees: readonly Tree[], at: number, budget: Budget): End {
  return new FragmentReader(trees, budget).read(specifier, at);
}

class FragmentReader extends ExpressionReader {
  read(specifier: string, at: number): End {
    const tree = this.trees[at];
    const oneIf = (matches: boolean): End => (matches ? at + 1 : undefined);
    switch (specifier) {
      case "tt":
        return tree && this.afterToken(at);
      case "ident":
        return oneIf(tree?.kind === "word" && tree.text !== "_");
      case "lifetime":
        return oneIf(tree?.kind === "lifetime");
      case "block":
        return oneIf(this.isBlock(at));
      case "literal":
        return this.literal(this.skip(at, "-"));
      case "vis":
        return this.visibility(at);
      case "path":
        return this.path(at, "type");
      case "meta":
        return this.meta(at);
      case "ty":
        return this.type(at);
      case "expr":
      case "expr_2021":
        return this.text(at) === "let" ? undefined : this.expression(at, true);
      case "pat":
        return this.pattern(at, /^(?:=>|[,=:;]|if|in)$/);
      case "pat_param":
        return this.pattern(at, /^(?:=>|[,=:;|]|if|in)$/);
      case "item":
        return this.item(at);
      case "stmt":
        return this.statement(at);
      default:
        throw new CannotExpand("unknown kind of fragment");
    }
  }

  private visibility(at: number): number {
    if (this.text(at) !== "pub") {
      return this.isFragment(at, "vis") ? at + 1 : at;
    }
    const next = this.trees[at + 1];
    const scope = next?.kind === "group" && next.open.text === "(" ? next.trees.map(textOf) : [];
    return scope[0] === "in" || /^(crate|self|super)$/.test(scope.join()) ? at + 2 : at + 1;
  }

  private meta(start: number): End {
    if (this.isFragment(start, "meta")) {
      return start + 1;
    }
    const at = this.text(start) === "unsafe" ? start + 1 : this.path(start, "expression");
    if (at === undefined || this.text(at) !== "=") {
      return at !== undefined && this.trees[at]?.kind === "group" ? at + 1 : at;
    }
    return this.expression(at + 1, true);
  }

  private pattern(start: number, follower: RegExp): End {
    const first = this.trees[start];
    const canStart =
      first?.kind === "punctuation" ? /^(?:&&?|[-<|]|::|\.\.=?)$/.test(first.text) : this.text(start) !== "{";
    const end = this.find(start, follower);
    return canStart && end > start ? end : undefined;
  }

  private statement(start: number): End {
    if (this.isFragment(start, "stmt")) {
      return start + 1;
    }
    if (this.text(this.attributes(start)) === "let") {
      return this.find(start, /^(?:[;,]|=>)$/);
    }
    return this.expression(start, true) ?? this.item(start);
  }

  private item(start: number): End {
    const afterAttributes = this.attributes(start);
    if (this.isFragment(afterAttributes, "item")) {
      return afterAttributes + 1;
    }
    let at = this.visibility(afterAttributes);
    const afterPath = this.path(at, "expression");
    if (afterPath !== undefined && this.text(afterPath) === "!") {
      const input = this.trees[afterPath + 1]?.kind === "word" ? afterPath + 2 : afterPath + 1;
      return this.text(input) === "{" ? input + 1 : this.through(input, /^;$/);
    }
    const head = at;
    while (ITEM_QUALIFIER.test(this.text(at)) || (at > head && this.literal(at) !== undefined)) {
      at++;
    }
    const keyword = this.text(at);
    if (ITEM_WITH_BODY.test(keyword) && (keyword !== "{" || at > head)) {
      return this.afterBody(at);
    }
    const isConstant = at > head && this.text(at - 1) === "const";
    return isConstant || ITEM_WITH_SEMICOLON.test(keyword) ? this.through(at, /^;$/) : undefined;
  }

  private through(at: number, last: RegExp): End {
    const found = this.find(at, last);
    return found < this.trees.length ? found + 1 : undefined;
  }

  private afterBody(start: number): End {
    let at: End = start;
    while (at !== undefined && at < this.trees.length) {
      if (this.isBlock(at) || this.text(at) === ";") {
        return at + 1;
      }
      at = this.text(at) === "<" ? this.angleBrackets(at) : at + 1;
    }
    return undefined;
  }
}
