// Whether a title, a commit message, a label or a line of a changelog says that something breaks.

/** As in Conventional Commits, also in the list of subjects that a squash leaves in the body. */
const BANG = /^(?:[*-] +)?(?:[^\p{L}\s]+ +|:\w+: +)?\w+(?:\([^()\n]*\)!|!(?:\([^()\n]*\))?):(?!:)/u;

const DENIALS = [
  /\b(?:non|not|no|never|without|avoids?|avoiding|\w+n['’]t)[\s_-]+(?:(?:an?|any|be|the|api|semver|really|technically)[\s_-]+){0,3}breaking/i,
  /breaking(?:[\s_-]changes?)?[\s*_?:-]+(?:none|no|n\/a|false)\W*$/i,
  // A box of a pull request's template that nobody ticked.
  /^\s*[*-] \[ \]/,
];

/** The word as a mark, and not as in "fix line breaking". */
const MARKS = [
  /(?<![A-Za-z])BREAKING(?![A-Za-z])/,
  /(?<![a-z])breaking[\s_-]+(?:api|changes?)(?![a-z])/i,
  /(?:^|[^\p{L}\s]|\b(?:is|api|semver))\s{0,4}breaking\s{0,4}(?:[^\p{L}\s]|$)/iu,
];

export function saysBreaking(line: string): boolean {
  return MARKS.some((mark) => mark.test(line)) && !isDenied(line);
}

/** For a heading, a label or a file's name, which is about nothing else if it has the word. */
export function namesBreaking(name: string): boolean {
  return /(?<![a-z])(?:breaking|incompatible|semver[\W_]*major)(?![a-z])/i.test(name) && !isDenied(name);
}

export function messageAnnounces(message: string): boolean {
  const lines = message.split(/\r?\n/).filter((line) => line.trim());
  return lines.some(
    (line, index) =>
      ((index === 0 || /^[*-] /.test(line)) && BANG.test(line.trim())) ||
      (saysBreaking(line) && !isPlaceholder(lines[index + 1] ?? "x")),
  );
}

/** What a template has under a heading for which there is nothing to say. */
export function isPlaceholder(line: string): boolean {
  return /^\W*(?:none|nothing|no|n\/a)(?: yet)?\W*$/i.test(line);
}

function isDenied(line: string): boolean {
  return DENIALS.some((denial) => denial.test(line));
}
