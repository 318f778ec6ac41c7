// An exported method that now asks more of its callers. The change fixes the crate's own calls, so nothing in the
// repository shows that other crates stop compiling.

import { isExportedMethod, isPublished, isStub, type Method } from "../../rust/index.js";
import { isSurelyNotCopy, versionsWithSameCallers } from "../receivers/methods.js";
import type { Rule } from "../rule.js";
import { receiverSite } from "../sites.js";
import { keepOrAnnounce, noteIf, qualifiedName, versionForced } from "../wording.js";
import { firstParameterForm, formText, receiverForm, type ReceiverForm } from "./receiver-form.js";

export const receiverTightened: Rule = {
  id: "receiver-tightened",
  summary: "An exported method now asks more of its callers",
  defaultLevel: "warning",
  cause: "receiver",
  isAboutOneChange: true,
  clippyLints: [],
  checkMethod(method, owner, history) {
    const versions = method.fact.visibility === "pub" ? versionsWithSameCallers(method, history) : [];
    const [old] = versions;
    const broken = old && brokenCallers(old, method);
    if (!broken || !versions.every((version) => brokenCallers(version, method))) {
      return [];
    }
    const [base, head] = [receiverForm(old), receiverForm(method)];
    const mayBeCopied = base && base.kind !== "pointer" && head?.kind === "value" && !isSurelyNotCopy(owner);
    if (mayBeCopied || isStub(method) || !isExportedMethod(old) || !isExportedMethod(method)) {
      return [];
    }
    const message = `the exported ${qualifiedName(owner, method)} went from ${formText(base)} to ${formText(head)}, which breaks ${broken}`;
    const news = history?.newsAbout(method);
    const remedy = "keep the old method, and add the new one under another name";
    const advice = news
      ? { message: `${message}; ${versionForced(news)}`, help: keepOrAnnounce(remedy) }
      : { ...noteIf(whyNoNews(method), message), help: `${remedy}, if callers are to keep compiling` };
    return [{ decision: "tightened", at: receiverSite(method), ...advice }];
  },
};

/** Those whose calls compiled at the base and no longer do. */
function brokenCallers(old: Method, method: Method): string | undefined {
  const [base, head] = [receiverForm(old), receiverForm(method)];
  if (!head) {
    return base && "callers that call it on a value";
  }
  if (!base) {
    return keepsCallsByPath(old, method, head) ? undefined : "callers that call it on the type";
  }
  if (head.kind === "pointer") {
    const isKept = base.kind === "pointer" && acceptsPointer(head.layers, base.layers);
    return isKept ? undefined : "callers that do not hold that kind of pointer";
  }
  if (head.kind === "ref" || head.kind === base.kind) {
    return undefined;
  }
  if (base.kind === "pointer") {
    return isShared(base.layers) ? "callers that hold a shared pointer" : undefined;
  }
  if (head.kind === "mut") {
    return base.kind === "ref" ? "callers that hold a shared reference" : undefined;
  }
  return "callers that hold a reference or use the value afterwards";
}

/** `Type::f(&a)` still compiles when its first parameter became the receiver. */
function keepsCallsByPath(old: Method, method: Method, head: ReceiverForm): boolean {
  const first = firstParameterForm(old);
  return (
    !!first &&
    old.fact.params.length === method.fact.params.length + 1 &&
    (formText(first) === formText(head) || (first.kind === "mut" && head.kind === "ref"))
  );
}

/** A method call borrows the pointer by itself, so `Arc<Self>` can become `&Arc<Self>`. */
function acceptsPointer(asked: readonly string[], held: readonly string[]): boolean {
  const pointer = (layers: readonly string[]): string =>
    layers.slice(Number(layers[0]?.startsWith("&"))).join();
  const strength = ([outer = ""]: readonly string[]): number => ["&", "&mut", outer].indexOf(outer);
  return pointer(asked) === pointer(held) && strength(asked) <= strength(held);
}

function isShared(layers: readonly string[]): boolean {
  return layers.some((layer) => layer === "&" || layer === "Rc" || layer === "Arc");
}

function whyNoNews({ module }: Method): string {
  return isPublished(module)
    ? "the break is announced, unreleased, or usual for this crate"
    : "the package is not published, and the compiler finds every caller";
}
