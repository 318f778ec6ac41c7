// All that a rule may ask about the code. ESLint lets rules import nothing else of this folder.

export { isExported, isExportedMethod, isExportedUse, isNameable, isPublished } from "./api/exports.js";
export { type Overlap, overlapOf } from "./api/impl-overlap.js";
export { isPublic } from "./api/public-paths.js";
export { isSurely } from "./body/callers/identify.js";
export { mentionsIn, pastesNames } from "./body/callers/mentions.js";
export type { FileInPackage } from "./body/callers/sites.js";
export { hasUniqueName, mayIncludeDocs, type Use, usesOf } from "./body/callers/uses.js";
export { closuresAround, type Deferred, isChainEnded } from "./body/closures.js";
export { compareForms } from "./body/compare/compare.js";
export { spellingOf } from "./body/compare/spelling.js";
export { call, field, isConversion, unwrapped } from "./body/compare/expressions.js";
export { normalForm, type NormalForm } from "./body/compare/normal-form.js";
export type { Meaning } from "./body/compare/sample.js";
export {
  contains,
  is,
  isSelf,
  partOf,
  type Term,
  term,
  termsIn,
  withoutFields,
} from "./body/compare/term.js";
export { codeNaming, constructionsIn } from "./body/constructions.js";
export { drainsAStream } from "./body/draining.js";
export { hasUnsafeCode, isStub, leadText, plainlyWritesSelf, usesSelf } from "./body/glance.js";
export { DEEPEST_HELPER } from "./body/helpers.js";
export { isDiscarded } from "./body/links.js";
export { type SelfUse, type SelfUses, selfUsesIfAll, selfUsesOf } from "./body/self-uses.js";
export { sharedWritesOf } from "./body/shared-writes.js";
export { ancestorsOf, bodyAround, bodyOf, lower, nodesIn, nodesOfKind } from "./body/tree/body.js";
export { callContextOf, calleeOf, type CallNode, constructorOf } from "./body/tree/calls.js";
export { type Code, codeIn } from "./body/tree/code.js";
export {
  calledName,
  callOn,
  declarationOfLocal,
  isGuessed,
  isUseOf,
  namesIn,
  nodesNamed,
  rootOf,
  withSuffixes,
} from "./body/tree/names.js";
export type { Body, Expression, Local, Node, NodeOf } from "./body/tree/nodes.js";
export { autoderef, typeOfField } from "./body/tree/places.js";
export { callsIn, fieldsUsed, holderOf, variantsUsed } from "./body/tree/queries.js";
export { placeOf, typeOf } from "./body/tree/typing.js";
export { isTestOnly, mayCoexist } from "./cargo/builds.js";
export { itemsAt } from "./load/contents.js";
export { Crate, inSourceOrder } from "./load/crate.js";
export {
  cfgOf,
  type Declared,
  type FunctionDef,
  type TraitDef,
  type TypeDef,
  type VariantDef,
} from "./load/declared.js";
export type { Module } from "./load/module.js";
export { Package } from "./load/package.js";
export { shareABuild } from "./load/same-build.js";
export { containsWord, hasWord } from "./load/word-search.js";
export { isStd, sameDef, stdDef } from "./names/defs.js";
export { derivesOf, hasAttributeMacro, isDocHidden } from "./names/item-attributes.js";
export { isSurelyResolved } from "./names/name-certainty.js";
export { resolvePath } from "./names/names.js";
export { isTraitInScope } from "./types/trait-scope.js";
export { resolveValue } from "./names/values.js";
export { isUnsummarised, stdName, summaryOf, wholePath } from "./summaries/summary.js";
export type { Cfg } from "./syntax/cfg.js";
export type {
  Attribute,
  FieldFact,
  FunctionFact,
  Generics,
  ImplFact,
  ItemFact,
  ModuleFact,
  Receiver,
  ReceiverKind,
  Span,
  TypeFact,
  TypeRef,
  VariantFact,
} from "./syntax/facts.js";
export { listsEntry, type Meta, metaOf } from "./syntax/meta.js";
export { SourceFile } from "./syntax/source-file.js";
export { containsOffset } from "./syntax/spans.js";
export { isCapitalised, oneLine } from "./syntax/tokens.js";
export { lastSegment, pathsIn, plainName, UNIT_REF, withInnerTypes } from "./syntax/type-refs.js";
export {
  hasAtMostTokens,
  hasAttributeInside,
  isSameCode,
  lifetimesWritten,
  opensWithInnerAttribute,
  type Stretch,
} from "./syntax/written.js";
export { boundsOn, traitRef, traitRefOf, traitScope, withSupertraits } from "./types/bounds.js";
export type { Signature } from "./types/call-signature.js";
export { type Callee, calleeFor, scopeIn, traitCallee } from "./types/callee.js";
export { isSmartPointer, onlyCandidate, resolveCall } from "./types/calls.js";
export { fromInherentImpls } from "./types/candidates.js";
export {
  type Constructor,
  constructorsOf,
  mayDeriveConstructor,
  mayHaveUnseenConstructor,
} from "./types/constructors.js";
export { isCopy, mayBeCopy, selfIsCopy } from "./types/copy.js";
export {
  fieldsOf,
  fieldTypes,
  traitDeclaration,
  typesOfFields,
  withOpenArguments,
} from "./types/declarations.js";
export {
  defsOf,
  Impl,
  implFor,
  implsOf,
  inherentMethodsNamed,
  isExportedByBinding,
  isExportedToJavaScript,
  type Method,
  methodCfg,
  methodScope,
  methodsOf,
  subjectOf,
} from "./types/impls.js";
export { type Owner, ownerFor, ownerOf } from "./types/owner.js";
export { associatedTypeOf, derefOf, derefSteps } from "./types/projection.js";
export { sameHead, sameType } from "./types/same-type.js";
export {
  hasSignatureUse,
  implAround,
  isInTestCode,
  type SignatureUse,
  signatureUses,
  traitAround,
  typeAround,
  usesInConstants,
  usesInFields,
  usesInTraits,
} from "./types/signature-uses.js";
export {
  haveSameSignature,
  isOwnerType,
  mayElideLifetime,
  mayElideOutputLifetime,
  outputType,
  returnsOwnType,
  returnsUnit,
  typesNamedBy,
} from "./types/signatures.js";
export { implementsTrait, implsMatching, withAnyArguments } from "./types/solve.js";
export { declarationOfSubject, type FieldDef, type Subject } from "./types/subjects.js";
export {
  blanketImplementations,
  blanketImplsOf,
  directImplementations,
  hasImplOf,
  type Implementation,
  implementationsByFunction,
  type ImplementedFunction,
  implsOfTrait,
  traitFunction,
  traitFunctionsNamed,
  traitKey,
  traitName,
} from "./types/traits.js";
export {
  dropSensitivePart,
  dropsUnnoticed,
  findPart,
  hasInteriorMutability,
  isThreadSafe,
} from "./types/type-parts.js";
export {
  referenceTo,
  resolveType,
  type Trait,
  type Type,
  typeName,
  typesIn,
  UNKNOWN,
  withArguments,
  withoutReferences,
  withUnknownParams,
} from "./types/types.js";
