// A constructor that spells out its type where `Self` fits. Only those places are reported where `Self` is known
// to mean the same, so the fix changes nothing but the spelling.

import {
  bodyOf,
  containsOffset,
  isExportedByBinding,
  isSameCode,
  mayElideLifetime,
  type Method,
  pathsIn,
  resolvePath,
  returnsOwnType,
  type Span,
  type TypeDef,
} from "../../rust/index.js";
import type { Rule } from "../rule.js";
import { code, qualifiedName } from "../wording.js";
import { proposeSelf } from "./fix.js";

export const preferSelfType: Rule = {
  id: "prefer-self-type",
  summary: "A constructor spells out its type where `Self` fits",
  defaultLevel: "off",
  cause: "construction",
  clippyLints: [{ name: "use_self" }],
  checkMethod(method, owner) {
    const { receiver, damaged } = method.fact;
    if (receiver || damaged || owner.def?.kind !== "type" || !returnsOwnType(method, owner)) {
      return [];
    }
    // A binding's macro reads the signature, and may copy it to where `Self` means nothing.
    const spans = isExportedByBinding(method) ? [] : spelledOut(owner.def, method);
    if (!spans[0]) {
      return [];
    }
    return [
      {
        decision: "spelled-out",
        at: { module: method.module, span: { start: spans[0].start, end: spans[0].end } },
        message: `${qualifiedName(owner, method)} spells out ${code(owner.name)} where \`Self\` fits, so a rename has more to change`,
        help: "write `Self`",
        proposeFix: () => proposeSelf(method, spans),
      },
    ];
  },
};

function spelledOut(def: TypeDef, method: Method): Span[] {
  const { fact, module, impl } = method;
  const { selfType, selfTypeSpan } = impl.fact;
  const isShadowed = pathsIn(selfType).some(({ segments }) =>
    fact.generics.params.some(({ name }) => name === segments[0]),
  );
  // Each lifetime that is left out is one of its own, so the same text is not the same type.
  const body = isShadowed || mayElideLifetime(selfType, method) ? undefined : bodyOf(method);
  const spellings =
    body?.spellings.filter((span) => isSameCode([module.file, span], [module.file, selfTypeSpan])) ?? [];
  // In the body a generic type's arguments are inferred, and may differ from those of `Self`.
  if (def.fact.generics.params.length || body?.declaresItems) {
    return spellings.filter(({ start }) => !!fact.outputSpan && containsOffset(fact.outputSpan, start));
  }
  // Unless the name is that of a tuple or unit struct, a function or a constant can have it too.
  const isValueToo =
    def.fact.kind === "struct" && def.fact.variants[0]?.shape !== "named" && !isAlias(method);
  return spellings.filter(({ isValue }) => isValueToo || !isValue);
}

function isAlias({ module, impl: { fact } }: Method): boolean {
  const { selfType } = fact;
  return (
    selfType.kind !== "path" || resolvePath(module, selfType.segments).some(({ kind }) => kind === "alias")
  );
}
