// Where a repository keeps its configuration file. Kept apart from the parser, so that looking for the file
// does not load it.

/** In order of precedence. */
export const configPaths = [".github/impl-review.yml", ".github/impl-review.yaml"];
