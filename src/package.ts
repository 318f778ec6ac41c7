import { readdirSync, readFileSync } from "node:fs";

/** Locates a file that ships with the package, from `src/` and from `dist/` alike. */
export function packageFile(path: string): URL {
  return new URL(`../${path}`, import.meta.url);
}

export function readPackageFile(path: string): string {
  return readFileSync(packageFile(path), "utf8");
}

export function listPackageFolder(path: string): string[] {
  return readdirSync(packageFile(path));
}

export function packageVersion(): string {
  return (JSON.parse(readPackageFile("package.json")) as { version: string }).version;
}
