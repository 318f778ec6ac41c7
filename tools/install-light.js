// Installs what the build, the command line and the Action need, and not the server's libraries or the development
// tools. npm cannot install a part of a lockfile, so this hands it a smaller one with the same versions and hashes.
// It is JavaScript because nothing that could run TypeScript is there yet.
import { execSync } from "node:child_process";
import {
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";

const buildTools = ["esbuild", "tsx"];
const serverPackages = /^(probot|@probot\/.*|bullmq|ioredis|pino|prom-client|smee-client)$/;
/** They hold nothing that runs: 15 MB of type declarations, and C++ headers. */
const unusedAtRunTime = ["@octokit/types", "node-addon-api"];
const registry = execSync("npm config get registry", { encoding: "utf8" }).trim().replace(/\/$/, "");

/** The entries of the lockfile that the wanted packages reach. */
function smallerLockfile({ name, version, lockfileVersion, packages }) {
  const { dependencies, devDependencies } = packages[""];
  const wanted = [
    ...Object.entries(dependencies).filter(([dependency]) => !serverPackages.test(dependency)),
    ...buildTools.map((tool) => [tool, devDependencies[tool]]),
  ];
  const kept = new Map([["", { name, version, dependencies: Object.fromEntries(wanted) }]]);
  // A Map's iterator also visits the entries that are added meanwhile.
  for (const [folder, entry] of kept) {
    const requiredPeers = Object.keys(entry.peerDependencies ?? {}).filter(
      (peer) => !entry.peerDependenciesMeta?.[peer]?.optional,
    );
    for (const needed of [
      ...Object.keys({ ...entry.dependencies, ...entry.optionalDependencies }),
      ...requiredPeers,
    ]) {
      const place = locate(needed, folder, packages);
      if (place !== undefined && !kept.has(place)) {
        kept.set(place, {
          ...asProductionEntry(packages[place]),
          resolved: tarballUrl(needed, packages[place]),
        });
      }
    }
  }
  return { name, version, lockfileVersion, packages: Object.fromEntries(kept) };
}

/** As Node does: in the `node_modules` of the folder, and then of each package around it. */
function locate(name, folder, packages) {
  const place = `${folder && `${folder}/`}node_modules/${name}`;
  if (place in packages) {
    return place;
  }
  return folder
    ? locate(name, folder.slice(0, Math.max(0, folder.lastIndexOf("/node_modules/"))), packages)
    : undefined;
}

function asProductionEntry(entry) {
  const dependencies = Object.entries(entry.dependencies ?? {}).filter(
    ([name]) => !unusedAtRunTime.includes(name),
  );
  return { ...entry, dev: undefined, devOptional: undefined, dependencies: Object.fromEntries(dependencies) };
}

/** The lockfile names no registry. Without an address, npm would first download each package's list of versions. */
function tarballUrl(folderName, { name = folderName, version }) {
  return `${registry}/${name}/-/${name.split("/").at(-1)}-${version}.tgz`;
}

/** The parser comes compiled for six platforms. */
function removeOtherPlatforms() {
  for (const folder of ["node_modules/tree-sitter/prebuilds", "node_modules/tree-sitter-rust/prebuilds"]) {
    for (const name of readdirSync(folder).filter((each) => each !== `${process.platform}-${process.arch}`)) {
      rmSync(join(folder, name), { recursive: true });
    }
  }
}

if (existsSync("node_modules/typescript")) {
  throw new Error("this folder has a full installation, which a light one would replace");
}
const lockfile = smallerLockfile(JSON.parse(readFileSync("package-lock.json", "utf8")));
const { overrides } = JSON.parse(readFileSync("package.json", "utf8"));
const scratch = mkdtempSync(".install-");
try {
  writeFileSync(join(scratch, "package.json"), JSON.stringify({ ...lockfile.packages[""], overrides }));
  writeFileSync(join(scratch, "package-lock.json"), JSON.stringify(lockfile));
  // The first two flags undo what a global installation around this one has put in the environment.
  execSync("npm ci --global=false --prefix=. --include=optional --ignore-scripts --no-audit --no-fund", {
    cwd: scratch,
    stdio: "inherit",
  });
  rmSync("node_modules", { recursive: true, force: true });
  renameSync(join(scratch, "node_modules"), "node_modules");
  removeOtherPlatforms();
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
