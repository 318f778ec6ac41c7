/** In order of precedence. Kept apart from the parser, so that looking for the file does not load it. */
export const configPaths = [".github/impl-review.yml", ".github/impl-review.yaml"];
