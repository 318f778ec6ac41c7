// Where a repository keeps its configuration file. Kept apart from the parser, so that looking for the file
// does not load it.

/** In order of precedence. */
export const configPaths = [".github/impl-review.yml", ".github/impl-review.yaml"];

/** Whether a file is named like a configuration, wherever it lies. */
export function looksLikeConfig(path: string): boolean {
  return /(^|\/)\.?impl[-_]review\.(ya?ml|toml|json)$/i.test(path) && !path.includes("workflows/");
}
