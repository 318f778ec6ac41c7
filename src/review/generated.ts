// Tells a generated file by the comments that open it. A marker is a tag or a statement about the file itself: a
// sentence that only has the word "generated" in it, as documentation often does, is none.

const OPENING = /^(?:\s+|\/\/.*|\/\*[^]*?\*\/|#!\[.*)*/;
const COMMENT = /(?:\/\/!.*\s*)+|(?:\/\/\/(?!\/).*\s*)+|(?:\/\/(?!!|\/(?!\/)).*\s*)+|\/\*[^]*?\*\//g;
const DOC_COMMENT = /^(\/\/!|\/\/\/(?!\/)|\/\*!|\/\*\*(?!\*))/;
const MOST_CHARACTERS_SEARCHED = 4000;

const TAG = /(?<![`\w])@generated\b/;
const GENERATED = String.raw`(?:auto(?:matically)?[- ]?)?generated`;
const THIS_FILE = String.raw`this (?:source )?(?:file|code|module|crate) (?:is|was|has been)`;
const ABOUT_THIS_FILE = new RegExp(String.raw`^(?:${THIS_FILE} @?${GENERATED}|@generated)\b`, "i");
const NAMES_A_TOOL = /^(?:code |file )?auto(?:matically)?[- ]?generated (?:by|from|with|file|code)\b/i;
const SAYS_GENERATED = new RegExp(String.raw`^(?:code |file )?${GENERATED}\b`, "i");
const DO_NOT_EDIT = /\bdo not (?:edit|modify)\b/i;

export function isMarkedGenerated(text: string): boolean {
  const opening = OPENING.exec(text.slice(0, MOST_CHARACTERS_SEARCHED))?.[0] ?? "";
  return /generated/i.test(opening) && (opening.match(COMMENT) ?? []).some(isMarker);
}

function isMarker(comment: string): boolean {
  const isDocumentation = DOC_COMMENT.test(comment);
  const lines = comment.split("\n").map((line) => line.replace(/^[\s/*!=#-]+|\*\/\s*$/g, "").trim());
  // A line that continues a sentence starts in lower case, so only other line breaks end one.
  const sentences = lines
    .join("\n")
    .replace(/\n(?=[a-z])/g, " ")
    .split(/\n|[.:;!,]\s+|\s-+\s/);
  const anyStarts = (pattern: RegExp): boolean => sentences.some((sentence) => pattern.test(sentence));
  if (anyStarts(ABOUT_THIS_FILE) || (anyStarts(SAYS_GENERATED) && DO_NOT_EDIT.test(comment))) {
    return true;
  }
  return !isDocumentation && (TAG.test(comment) || anyStarts(NAMES_A_TOOL));
}
