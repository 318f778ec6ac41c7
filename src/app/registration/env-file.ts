import { chmodSync, existsSync, readFileSync, writeFileSync } from "node:fs";

/** Appends, so that what the user wrote stays as it is: the last line for a name counts. Only the owner may read it. */
export function saveToEnvFile(file: string, values: Record<string, string | undefined>): void {
  const before = existsSync(file) ? `${readFileSync(file, "utf8")}\n` : "";
  const added = Object.entries(values).flatMap(([name, value]) =>
    value === undefined ? [] : [`${name}="${value.replace(/\r?\n/g, "\\n")}"\n`],
  );
  writeFileSync(file, before + added.join(""), { mode: 0o600 });
  chmodSync(file, 0o600);
}
