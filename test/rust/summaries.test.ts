import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { packagesIn } from "../../tools/summaries/libraries.js";
import { summarise } from "../../tools/summaries/summarise.js";
import { manifest } from "../support/rust.js";

const CRATES = {
  "base/Cargo.toml": manifest("base"),
  "base/src/lib.rs": "pub struct Shared<T>(std::sync::Arc<T>);",
  "kit/Cargo.toml": manifest("kit", '[dependencies]\nbase = "0.1"\nfar = "1"'),
  "kit/src/lib.rs": `
    mod inner {
        /// A secret remark.
        #[derive(Clone, Copy)] pub struct Id(u8);
        pub struct Hidden;
        impl Id {
            pub fn r#type(&self, secret_name: Self) -> Option<Hidden> { todo!("a secret body") }
            fn private(&self) {}
            #[cfg(test)] pub fn for_tests(&self) {}
        }
    }
    pub use inner::Id;
    pub mod prelude { pub use crate::Id; pub use base::Shared; }
    pub type Ids = Vec<Id>;
    pub struct Pair<A, B>(base::Shared<A>, std::sync::Mutex<B>);
    pub struct Local(std::rc::Rc<u8>);
    pub struct Unknown(far::Thing);
    #[cfg_attr(feature = "copy", derive(Copy))] #[derive(Clone)] pub struct Sometimes;`,
};

describe("a generated summary", () => {
  let summary;
  beforeAll(() => {
    const folder = mkdtempSync(join(tmpdir(), "impl-review-crates-"));
    try {
      for (const [path, text] of Object.entries(CRATES)) {
        mkdirSync(dirname(join(folder, path)), { recursive: true });
        writeFileSync(join(folder, path), text);
      }
      summary = summarise(packagesIn(folder).find((pkg) => pkg.manifest.name === "kit").library);
    } finally {
      rmSync(folder, { recursive: true });
    }
  });
  const implOf = (type, trait) => summary.items[type].impls[`std::marker::${trait}`];

  it("has what users can name, under each of its paths", () => {
    expect(Object.keys(summary.items).sort()).toEqual(["Id", "Ids", "Local", "Pair", "Sometimes", "Unknown"]);
    expect(summary.reexports).toEqual({ "prelude::Id": "Id", "prelude::Shared": "::base__0_1::Shared" });
    expect(summary.items.Ids.declaration).toBe("type Ids = std::vec::Vec<kit__0_1::Id>;");
  });

  it("has signatures, and no doc, body or name of a parameter", () => {
    expect(summary.items.Id.inherent).toBe(
      "impl kit__0_1::Id {fn r#type(&self, _: kit__0_1::Id) -> std::option::Option<_>;}",
    );
    expect(JSON.stringify(summary)).not.toContain("secret");
  });

  it("works out `Send` and `Sync` from the fields, also through another crate", () => {
    expect(implOf("Pair", "Sync")).toContain(
      "where A: std::marker::Send, A: std::marker::Sync, B: std::marker::Send {}",
    );
    expect(implOf("Local", "Send")).toBe("impl !std::marker::Send for kit__0_1::Local {}");
    expect(implOf("Unknown", "Send")).toBeUndefined();
  });

  it("says that a type is `Copy`, or is not, only where every build agrees", () => {
    expect(implOf("Id", "Copy")).toBe("impl std::marker::Copy for kit__0_1::Id {}");
    expect(implOf("Local", "Copy")).toBe("impl !std::marker::Copy for kit__0_1::Local {}");
    expect(implOf("Sometimes", "Copy")).toBeUndefined();
  });
});

it("the manual names the crate of each shipped summary", () => {
  const page = readFileSync("docs/rust-support.md", "utf8").replaceAll("-", "_");
  const crates = readdirSync("data/summaries").flatMap((name) => /^(.*)__/.exec(name)?.[1] ?? []);
  expect(crates.filter((crate) => !page.includes(`${crate} `))).toEqual([]);
});
