// Typed access to parsed TOML. A manifest comes from a pull request and may hold any value under any key, so a value
// of the wrong type reads as absent.

export type Table = Record<string, unknown>;

export function asTable(value: unknown): Table {
  return typeof value === "object" && value ? (value as Table) : {};
}

export function asText(value: unknown): string | undefined {
  return typeof value === "string" ? value : undefined;
}

export function asNumber(value: unknown): number | undefined {
  return typeof value === "number" ? value : undefined;
}

/** The strings of an array, or a single string as a list of one. */
export function asTexts(value: unknown): string[] {
  return [value].flat().filter((element) => typeof element === "string");
}
