import type { FunctionFact } from "../facts.js";
import type { Declared } from "../model/module.js";
import { resolvePath } from "../model/names.js";
import type { Owner } from "../model/owner.js";
import { depthChange, type Token } from "../tokens.js";
import { bodyTokens } from "./body-tokens.js";

type Fn = Declared<FunctionFact>;

/** Whether the body may call a function of this name on the type itself, as opposed to on a field or another type. */
export function mayCallOwn(fn: Fn, owner: Owner, name: string): boolean {
  const tokens = bodyTokens(fn);
  return (
    fn.fact.damaged ||
    tokens.some((token, at) => {
      if (token.kind !== "word" || token.text !== name) {
        return false;
      }
      const [previous, next] = [tokens[at - 1]?.text, tokens[at + 1]?.text];
      if (previous === ".") {
        return (next === "(" || next === "::") && !startsAtField(tokens, startOfChain(tokens, at - 1));
      }
      if (previous === "::") {
        const lacksReceiver = fn.fact.receiver && next === "(" && tokens[at + 2]?.text === ")";
        return (
          !lacksReceiver &&
          !isOtherType(fn, owner, tokens[at - 2]?.text ?? "") &&
          !startsAtField(tokens, at + 2)
        );
      }
      return tokens.some(
        ({ text }, index) =>
          text === "!" &&
          index < at &&
          depthChange(tokens[index + 1] ?? token) > 0 &&
          tokens[index - 1]?.kind === "word" &&
          !PLAIN_MACRO.test(tokens[index - 1]?.text ?? ""),
      );
    })
  );
}

const PLAIN_MACRO = /^(if|while|format|write(ln)?|e?println|vec|matches|panic|(debug_)?assert(_eq|_ne)?)$/;

const OPERATORS = {
  add: "+",
  sub: "-",
  mul: "*",
  div: "/",
  rem: "%",
  bitand: "&",
  bitor: "|",
  bitxor: "^",
  shl: "< <",
  shr: "> >",
};

/** How a body, as tokens joined by spaces, calls a standard trait's function without its name. */
const SUGAR = new Map<string, string[]>([
  ...Object.entries(OPERATORS).flatMap(([name, sign]): [string, string[]][] => [
    [name, [`self ${sign} `]],
    [`${name}_assign`, [`self ${sign} = `]],
  ]),
  ["eq", ["self = = ", "self ! = "]],
  ["ne", ["self = = ", "self ! = "]],
  ["neg", ["- self }"]],
  ["not", ["! self }"]],
  ["index", ["self [ "]],
  ["index_mut", ["self [ "]],
  ["from_str", [". parse ( ) }", ". parse :: < Self >"]],
  ["from", [". into ( ) }"]],
  ["into", [":: from ( self )"]],
  ["try_from", [". try_into ( )"]],
  ["from_iter", [". collect ( ) }"]],
]);

/** As `self + other` calls `Add::add`, and `text.parse()` calls `FromStr::from_str`. */
export function callsThroughSugar(fn: Fn): boolean {
  const spellings = SUGAR.get(fn.fact.name) ?? [];
  const code = spellings.length
    ? bodyTokens(fn)
        .map(({ text }) => text)
        .join(" ")
    : "";
  return spellings.some((spelling) => code.includes(spelling));
}

export function callsAny(fn: Fn, name: string): boolean {
  return bodyTokens(fn).some(
    ({ text }, at, tokens) => text === name && /^(\.|::)$/.test(tokens[at - 1]?.text ?? ""),
  );
}

/** The first token of the expression that the `.` at `dot` continues. */
function startOfChain(tokens: readonly Token[], dot: number): number {
  let at = dot;
  while (tokens[at]?.text === ".") {
    at--;
    while (tokens[at]?.text === "?") {
      at--;
    }
    for (let depth = 0; at > 0 && (depth < 0 || depthChange(tokens[at] as Token) < 0); at--) {
      depth += depthChange(tokens[at] as Token);
    }
    if (tokens[at]?.kind === "punctuation") {
      return at + 1;
    }
    at--;
  }
  return at + 1;
}

function startsAtField(tokens: readonly Token[], start: number): boolean {
  let at = start;
  while (/^(&|mut|\*|\()$/.test(tokens[at]?.text ?? "")) {
    at++;
  }
  return (
    tokens[at]?.text === "self" &&
    tokens[at + 1]?.text === "." &&
    !/^(\(|::)$/.test(tokens[at + 3]?.text ?? "")
  );
}

function isOtherType({ module }: Fn, owner: Owner, qualifier: string): boolean {
  const [def] = resolvePath(module, [qualifier]);
  return def?.kind === "type"
    ? def !== owner.def
    : def?.kind === "std" && /^(vec::Vec|string::String|[a-z]\w*)$/.test(def.path);
}

/** The same code, apart from layout, comments, the names of parameters and `Self` for the type. */
export function haveSameBody(a: Fn, b: Fn, owner: Owner): boolean {
  return normalised(a, owner) === normalised(b, owner);
}

function normalised(fn: Fn, owner: Owner): string {
  const params = fn.fact.params.map(({ pattern }) => pattern.replace(/^mut\s+/, ""));
  return bodyTokens(fn)
    .map(({ text }, at, tokens) => {
      if (text === owner.name) {
        return "Self";
      }
      const isField = tokens[at - 1]?.text === "." || tokens[at + 1]?.text === ":";
      return params.includes(text) && !isField ? `$${params.indexOf(text)}` : text;
    })
    .join(" ")
    .replace(/ [,;](?= [)}\]])/g, "")
    .replace(/return (?=[^;]*$)/, "");
}
