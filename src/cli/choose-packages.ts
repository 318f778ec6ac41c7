// What `check -p` reports on.

import { layoutOf, placesOf } from "../review/packages.js";
import { bearsOnReview } from "../review/snapshot.js";
import { namesOf, nearestName } from "./api/choose.js";
import { CommandError } from "./failure.js";
import type { Sources } from "./sources/index.js";

/** As with Cargo, a name may be that of a package outside the folder. The result is a value for `within`. */
export async function placesOfPackages(
  names: readonly string[],
  { head, bases, folder }: Sources,
): Promise<string[] | undefined> {
  const layout = await layoutOf(head);
  const isHere = (dir: string): boolean => `${dir}/`.startsWith(`${folder}/`);
  // Of two packages with one name, the deeper one is a copy or a fixture.
  const packages = layout.packages
    .flatMap(({ manifest }) => (manifest?.name ? manifest : []))
    .sort((a, b) => Number(isHere(b.dir)) - Number(isHere(a.dir)) || a.dir.length - b.dir.length);
  const paths = [head, ...bases].flatMap(({ files }) => [...files.keys()].filter(bearsOnReview));
  const places = names.flatMap((wanted) => {
    const { dir } = packages.find(({ name }) => name === wanted) ?? refuseUnknown(wanted, packages);
    return placesOf(dir, paths, layout);
  });
  return places.includes("") ? undefined : places;
}

function refuseUnknown(wanted: string, packages: Parameters<typeof namesOf>[0]): never {
  const nearest = nearestName(wanted, packages);
  const others =
    packages.length > 0 ? `name one of these: ${namesOf(packages)}` : "run it beside a `Cargo.toml`";
  throw new CommandError(
    `-p \`${wanted}\` is not a package of this repository`,
    nearest ? `did you mean \`${nearest}\`?` : others,
  );
}
