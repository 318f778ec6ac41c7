import { listed, reviewCrate, ruleTester } from "../support/rust.js";

const check = ruleTester("wrong-field");

const frame = (methods, fields = "") => `#![allow(unused)]
pub struct Size<T> { pub width: T, pub height: T }
pub struct Frame { width: u32, height: u32, depth: u64, timeout: u8, read_timeout: u8, outer: Size<u16>, ${fields} }
impl Frame {
    ${methods}
}`;
const WIDTH = "pub fn width(&self) -> u32 { self.width }\n";
const HEIGHT = "pub fn height(&self) -> u32 { self.width }";

check("reports a copied getter", frame(`${WIDTH}${HEIGHT} //~ warning fix`), {
  says: "`Frame::height` has the same body as `width`, so it uses `width` and never `height`",
  fixed: "fn height(&self) -> u32 { self.height }",
});
check(
  "reports a copied setter, whatever its argument is called",
  frame(`pub fn with_width(mut self, width: u32) -> Self { self.width = width; self }
    pub fn with_height(mut self, height: u32) -> Self { self.width = height; self } //~ warning fix`),
  { fixed: "self.height = height" },
);
check(
  "reports a copied struct update",
  frame(`pub fn with_width(self, to: u32) -> Self { Self { width: to, ..self } }
    pub fn with_height(self, to: u32) -> Self { Self { width: to, ..self } } //~ warning fix`),
);
check(
  "follows nested fields",
  frame(`pub fn outer_width(&self) -> u16 { self.outer.height } //~ warning fix
    pub fn outer_height(&self) -> u16 { self.outer.height }`),
  { fixed: "self.outer.width" },
);
check(
  "takes the longest field that a name holds",
  frame(`pub fn set_timeout(&mut self, to: u8) { self.timeout = to.max(self.timeout) }
    pub fn set_read_timeout(&mut self, to: u8) { self.timeout = to.max(self.timeout) } //~ warning fix`),
  { fixed: "self.read_timeout = to.max(self.read_timeout)" },
);
check(
  "reads a trait impl",
  `${frame("")} pub trait Extent { fn width(&self) -> u32; fn height(&self) -> u32; }
  impl Extent for Frame {
      fn width(&self) -> u32 { self.width }
      fn height(&self) -> u32 { self.width } //~ warning fix
  }`,
);
check(
  "gives no fix for a field that some builds lack",
  frame(`${WIDTH}pub fn margin(&self) -> u32 { self.width } //~ warning`, "#[cfg(unix)] margin: u32"),
);

check(
  "mends a field of a tuple struct",
  `pub struct Pair(u8, u8);
  impl Pair {
      pub fn item_0(&self) -> u8 { self.0 }
      pub fn item_1(&self) -> u8 { self.0 } //~ warning fix
  }`,
  { fixed: "{ self.1 }" },
);

check("spares a name that does not fit, without a twin", frame(HEIGHT));
check("spares a second name for one answer", frame(`${WIDTH}pub fn columns(&self) -> u32 { self.width }`));
check("spares a field of another type", frame(`${WIDTH}pub fn depth(&self) -> u32 { self.width }`));
check("spares a deprecated method", frame(`${WIDTH}#[deprecated] ${HEIGHT}`));
check(
  "spares a name that holds both fields",
  frame(`${WIDTH}pub fn width_for_height(&self) -> u32 { self.width }`),
);
check(
  "spares a body that uses both",
  frame(`pub fn width(&self) -> u32 { self.width.max(self.height) }
    pub fn height(&self) -> u32 { self.width.max(self.height) }`),
);

describe("with a base", () => {
  check(
    "stands on the original, if the change brings that",
    frame(`${WIDTH.trim()} //~ warning fix\n${HEIGHT}`),
    { base: frame(HEIGHT) },
  );
  const margin = `${WIDTH}pub fn margin(&self) -> u32 { self.width }`;
  check("stands on the field, if the change brings that", frame(margin, "margin: u32 //~ warning fix\n"), {
    base: frame(margin),
  });
  const base = frame(WIDTH + HEIGHT);
  check("does not bring up an old slip for a renamed type", base.replaceAll("Frame", "Pane"), { base });
  check("does not bring up an old slip for a renamed method", base.replace("fn height", "fn get_height"), {
    base,
  });

  it("agrees with a review of everything when only a body is edited", async () => {
    const options = { base: frame(WIDTH + HEIGHT.replace("self.width", "self.height")) };
    for (const exhaustive of [false, true]) {
      expect(listed(await reviewCrate(base, { ...options, exhaustive }))).toEqual([
        "warning wrong-field Frame::height",
      ]);
    }
  });
});
