// What a caller must hold to call a function: a reference, the value, or a pointer to it. `self: &Type` and a first
// parameter `this: &Self` ask the same as `&self`, so all three get one form.

import {
  isOwnerType,
  type Method,
  methodScope,
  type ReceiverKind,
  resolveType,
  subjectOf,
  type Type,
  typeName,
  type TypeRef,
} from "../../rust/index.js";
import { code, receiverText } from "../wording.js";

export interface ReceiverForm {
  kind: ReceiverKind;
  /** Of a pointer, outermost first: `["Pin", "&mut"]` for `Pin<&mut Self>`. */
  layers: string[];
}

export function receiverForm(method: Method): ReceiverForm | undefined {
  const { receiver } = method.fact;
  if (receiver?.kind !== "pointer") {
    return receiver && { kind: receiver.kind, layers: [] };
  }
  return formOf(layersOf(receiver.type, method).layers);
}

/** The form of the first parameter of an associated function, if that parameter is a value of its own type. */
export function firstParameterForm(method: Method): ReceiverForm | undefined {
  const [first] = method.fact.params;
  const found = first && layersOf(first.type, method);
  return found?.holdsOwnType ? formOf(found.layers) : undefined;
}

function layersOf(written: TypeRef, method: Method): { layers: string[]; holdsOwnType: boolean } {
  const scope = methodScope(method);
  const isOwn = (type: Type): boolean =>
    type === scope.self || isOwnerType(type, { def: subjectOf(method.impl) });
  const layers: string[] = [];
  let type: Type | undefined = resolveType(written, scope);
  for (; type && !isOwn(type); type = type.args[0]) {
    layers.push(layerName(type));
  }
  return { layers, holdsOwnType: type !== undefined };
}

function layerName(type: Type): string {
  if (type.kind === "ref") {
    return type.mutable ? "&mut" : "&";
  }
  return typeName(type);
}

const PLAIN_FORMS = new Map(Object.entries({ "": "value", "&": "ref", "&mut": "mut" } as const));

function formOf(layers: string[]): ReceiverForm {
  return { kind: PLAIN_FORMS.get(layers.join()) ?? "pointer", layers };
}

/** For a message, as Rust would spell it. */
export function formText(form: ReceiverForm | undefined): string {
  if (form?.kind !== "pointer") {
    return receiverText(form?.kind);
  }
  const type = form.layers.reduceRight((inner, layer) => {
    if (layer.startsWith("&")) {
      return layer === "&" ? `&${inner}` : `&mut ${inner}`;
    }
    return `${layer}<${inner}>`;
  }, "Self");
  return code(`self: ${type}`);
}
