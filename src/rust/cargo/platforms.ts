// Which of the `cfg` options that describe the target can be set together. The answer comes from the list of
// rustc's own targets, as no short rule tells that WASI is not `unix` and Emscripten is.

import { readPackageFile } from "../../package.js";

const PLATFORM_OPTION = /^(unix$|windows$|target_(os|family|arch|env|vendor|endian|pointer_width|abi)=)/;

/** Such as `unix` or `target_os="linux"`. */
export function isPlatformOption(option: string): boolean {
  return PLATFORM_OPTION.test(option);
}

/** One bit for each of rustc's targets. */
export type PlatformSet = bigint;

let loaded: { all: PlatformSet; byOption: Map<string, PlatformSet> } | undefined;

/** data/platforms.json has the options of each target, as `unix os=linux`: without `target_` and quotes. */
function platforms(): NonNullable<typeof loaded> {
  if (!loaded) {
    const targets = Object.values(
      JSON.parse(readPackageFile("data/platforms.json")) as Record<string, string>,
    );
    const byOption = new Map<string, PlatformSet>();
    targets.forEach((options, index) => {
      const bit = 1n << BigInt(index);
      options.split(" ").forEach((option) => byOption.set(option, (byOption.get(option) ?? 0n) | bit));
    });
    loaded = { all: (1n << BigInt(targets.length)) - 1n, byOption };
  }
  return loaded;
}

export function otherPlatforms(set: PlatformSet): PlatformSet {
  return platforms().all & ~set;
}

/** A value that rustc does not list belongs to a custom target, which may be like any other in all else. */
export function isCustomOption(option: string): boolean {
  return isPlatformOption(option) && platformsWith(option) === 0n;
}

/** With `custom`, each target stands for one that has that option in place of its own value for the key. */
export function platformsWith(option: string, custom?: string): PlatformSet {
  const { all, byOption } = platforms();
  if (custom?.split("=")[0] === option.split("=")[0]) {
    return option === custom ? all : 0n;
  }
  return byOption.get(option.replace(/^target_|"/g, "")) ?? 0n;
}
