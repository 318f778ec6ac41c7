import { manifest, reviewCrate } from "../support/rust.js";

const linesOf = ({ api, apiNotChecked }) => [
  ...api.map(({ impact, kind, item }) => `${impact} ${kind} ${item}`),
  ...apiNotChecked.map(({ item }) => `unchecked ${item}`),
];

/** `impact kind item` for each entry. Fails if comparing the whole API gives anything else. */
export async function apiBetween(base, head) {
  const [touched, whole] = await Promise.all(
    [false, true].map((exhaustive) => reviewCrate(head, { base, exhaustive })),
  );
  expect([touched.api, touched.apiNotChecked]).toEqual([whole.api, whole.apiNotChecked]);
  return linesOf(touched);
}

/** Both sides from one text, in which `«old|new»` stands for what differs. A string stands for src/lib.rs. */
export function sidesOf(source) {
  const side = (group) => {
    const pick = (text) => text.replace(/«([^|»]*)\|([^»]*)»/g, group);
    return typeof source === "string"
      ? pick(source)
      : Object.fromEntries(Object.entries(source).map(([path, text]) => [path, pick(text)]));
  };
  return [side("$1"), side("$2")];
}

/** Declares a test that the change gives just these entries. */
export function gives(title, source, ...expected) {
  it(title, async () => expect(await apiBetween(...sidesOf(source))).toEqual(expected));
}

export const withManifest = (rest, lib) => ({ "Cargo.toml": manifest("sample", rest), "src/lib.rs": lib });
