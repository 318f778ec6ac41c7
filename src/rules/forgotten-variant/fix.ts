// Adds the entry for a new unit variant, as a copy of the last entry that has nothing but such a variant.

import { ancestorsOf, type Code, type Node, type TypeDef, type VariantFact } from "../../rust/index.js";
import { indentationAt } from "../fixes/rust-layout.js";
import type { FixProposal } from "../rule.js";
import { code } from "../wording.js";
import type { Entry, Listing } from "./listings.js";

export function entryFix(
  listing: Listing,
  place: Code,
  missing: readonly VariantFact[],
  def: TypeDef,
): FixProposal {
  const { module } = place;
  const { file } = module;
  const model = listing.entries.findLast((entry) => isModel(entry, listing));
  const isPlain = ({ shape, cfg }: VariantFact): boolean => shape === "unit" && !cfg.length;
  if (listing.kind === "list" && !mayGrow(listing, place)) {
    return { obstacle: "the length of the list is part of its type" };
  }
  if (
    !model ||
    !missing.every(isPlain) ||
    (listing.kind === "decoder" && !decodesDiscriminants(listing, missing, def))
  ) {
    return { obstacle: "the other entries do not show what the new one should be" };
  }
  const copyFor = (variant: VariantFact): string => {
    const name = def.module.file.slice(variant.nameSpan);
    const number = model.node.kind === "arm" && listing.kind === "decoder" ? [model.node.pattern] : [];
    const replaced = [
      ...number.map((span) => ({
        span,
        text: variant.discriminant ? def.module.file.slice(variant.discriminant) : "",
      })),
      ...model.uses.map(({ node }) => ({ span: "path" in node ? node.path.nameSpan : node, text: name })),
    ];
    const end = model.node.kind === "arm" ? model.node.value.end : model.node.end;
    const starts = [model.node.start, ...replaced.map(({ span }) => span.end)];
    return starts
      .map(
        (start, at) =>
          file.slice({ start, end: replaced[at]?.span.start ?? end }) + (replaced[at]?.text ?? ""),
      )
      .join("");
  };
  const { outer } = indentationAt(file, model.node.start);
  const hasOwnLine = file.position(model.node.start).column === outer.length + 1;
  const last = (listing.kind === "list" ? listing.entries.at(-1) : model)?.node ?? model.node;
  const end = last.kind === "arm" ? last.value.end : last.end;
  const text = missing.map((variant) => `,${hasOwnLine ? `\n${outer}` : " "}${copyFor(variant)}`).join("");
  const description = `Add ${missing.map(({ name }) => code(name)).join(", ")}`;
  return { fix: { description, module, edits: [{ start: end, end, text }] } };
}

/** `Kind::A`, `(Kind::A, Kind::A) => true` or `1 => Some(Kind::A)`. A bare name may need an import. */
function isModel({ node, uses }: Entry, { kind }: Listing): boolean {
  const isQualified = uses.every((use) => use.node.kind === "path" && use.node.path.segments.length > 1);
  if (node.cfg?.length || !isQualified || isInExpansion(node)) {
    return false;
  }
  if (node.kind !== "arm") {
    return node === uses[0]?.node;
  }
  if (kind === "pairs") {
    const isTrue = node.value.kind === "literal" && node.value.text === "true";
    return !node.guard && isTrue && uses.length === 2 && node.region.code.fn?.name === "eq";
  }
  const value = node.value.kind === "call" && node.value.args.length === 1 ? node.value.args[0] : node.value;
  return !node.guard && value === uses[0]?.node && numberOf(node.pattern) !== undefined;
}

function isInExpansion(node: Node): boolean {
  return ancestorsOf(node).some(({ kind }) => kind === "expansion");
}

function numberOf(pattern: Node): number | undefined {
  const value = pattern.kind === "value-pattern" ? pattern.value : undefined;
  return value?.kind === "literal" && value.type === "integer" ? Number(value.value) : undefined;
}

/** `vec![..]`, or `&[..]` that is declared as a slice. */
function mayGrow({ node: { parent } }: Listing, { constant, fn }: Code): boolean {
  const type = constant?.type ?? fn?.output;
  const isSlice = parent?.kind === "borrow" && type?.kind === "ref" && type.inner.kind === "slice";
  return isSlice || (parent?.parent?.kind === "macro" && parent.parent.name === "vec");
}

/** Any integer type holds this. */
const SURELY_FITS = 127;

/** Each arm takes a variant's own discriminant, and those of the new ones are free and fit the type. */
function decodesDiscriminants({ entries }: Listing, missing: readonly VariantFact[], def: TypeDef): boolean {
  const discriminantOf = ({ discriminant }: VariantFact): number =>
    discriminant ? Number(def.module.file.slice(discriminant).replaceAll("_", "")) : NaN;
  const arms = entries.slice(0, -1);
  const numbers = arms.map(({ node }) => (node.kind === "arm" ? numberOf(node.pattern) : undefined) ?? NaN);
  const largest = Math.max(SURELY_FITS, ...numbers);
  return (
    arms.every(({ uses: [use] }, at) => use && discriminantOf(use.variant) === numbers[at]) &&
    missing.map(discriminantOf).every((number) => number >= 0 && number <= largest)
  );
}
