// Which of the `cfg` options that describe the target can be set together. The answer comes from the list of
// rustc's own targets, as no short rule tells that WASI is not `unix` and Emscripten is.

import { readPackageFile } from "../../package.js";

const PLATFORM_OPTION = /^(unix$|windows$|target_(os|family|arch|env|vendor|endian|pointer_width|abi)=)/;

/** Such as `unix` or `target_os="linux"`. */
export function isPlatformOption(option: string): boolean {
  return PLATFORM_OPTION.test(option);
}

let loaded: Set<string>[] | undefined;

/** data/platforms.json has the options of each target, as `unix os=linux`: without `target_` and quotes. */
function platforms(): Set<string>[] {
  loaded ??= Object.values(JSON.parse(readPackageFile("data/platforms.json")) as Record<string, string>).map(
    (options) => new Set(options.split(" ")),
  );
  return loaded;
}

const knownCombinations = new Map<string, string[][]>();

/** For each target, those of the platform options that it sets. Equal lists are given once. */
export function platformCombinations(options: readonly string[]): string[][] {
  if (!options.length) {
    return [[]];
  }
  const key = options.join(" ");
  const combinations = knownCombinations.get(key) ?? findCombinations(options);
  if (knownCombinations.size < MOST_REMEMBERED) {
    knownCombinations.set(key, combinations);
  }
  return combinations;
}

const MOST_REMEMBERED = 2000;

function findCombinations(options: readonly string[]): string[][] {
  const names = options.map((option) => option.replace(/^target_|"/g, ""));
  const listed = platforms().map((platform) =>
    options.filter((_, index) => platform.has(names[index] as string)),
  );
  // A value that rustc does not list belongs to a custom target, which may be like any other in all else.
  const keyOf = (option: string): string | undefined => option.split("=")[0];
  const distinct = [...new Map(listed.map((combination) => [combination.join(), combination])).values()];
  const custom = options
    .filter((option) => !distinct.some((combination) => combination.includes(option)))
    .flatMap((option) =>
      distinct.map((combination) => [
        option,
        ...combination.filter((other) => keyOf(other) !== keyOf(option)),
      ]),
    );
  return [...distinct, ...custom];
}
