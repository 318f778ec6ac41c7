// The accuracy tool on a small crate, with real cargo.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { scoreReceivers } from "../../tools/accuracy/receivers.js";
import { ScratchCrate } from "../../tools/accuracy/scratch-crate.js";

const LIBRARY = `
pub struct Cart { items: Vec<u32> }

impl Cart {
    pub fn new() -> Self { Self { items: Vec::new() } }
    pub fn size(&self) -> usize { self.items.len() }
}

macro_rules! emptiness {
    ($name:ident) => { impl $name { pub fn is_empty(&self) -> bool { self.items.is_empty() } } };
}
emptiness!(Cart);
`;

test("plants a fault beside each written method, and none in what a macro writes", async () => {
  const folder = mkdtempSync(join(tmpdir(), "accuracy-"));
  try {
    mkdirSync(join(folder, "shop/src"), { recursive: true });
    writeFileSync(join(folder, "shop/src/lib.rs"), LIBRARY);
    writeFileSync(
      join(folder, "shop/Cargo.toml"),
      '[package]\nname = "shop"\nversion = "1.0.0"\nedition = "2021"\n',
    );

    const scores = await scoreReceivers(new ScratchCrate(join(folder, "shop"), join(folder, "scratch")));

    expect(scores).toMatchObject({
      consuming: { planted: 1, caught: 1, fixable: 1, wrong: [] },
      brokenAt: [],
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
});
