import { listed, manifest, reviewCrate, ruleTester } from "../support/rust.js";

const RULE = "unforwarded-method";
const check = ruleTester(RULE);

const sink = (provided = "") => `pub trait Sink {
    fn put(&mut self, data: &[u8]) -> usize;
    fn flush(&mut self);
    fn size(&self) -> usize;
    ${provided}
}
`;
const wrapper = (
  name = "Named",
  { put = "self.inner.put(data)", more = "", mark = "", holds = "S" } = {},
) => `
pub struct ${name}<S> { pub inner: ${holds}, pub mark: Option<S>, pub count: usize }
impl<S: Sink> Sink for ${name}<S> { ${mark}
    fn put(&mut self, data: &[u8]) -> usize { ${put} }
    fn flush(&mut self) { self.inner.flush() }
    fn size(&self) -> usize { self.inner.size() }
    ${more}
}
`;
const file = (more = "") => `
pub struct File;
impl Sink for File { fn put(&mut self, _: &[u8]) -> usize { 1 } fn flush(&mut self) {} fn size(&self) -> usize { 0 } ${more} }
`;
const IS_OPEN = "fn is_open(&self) -> bool { true }";
const PUT_ALL = "fn put_all(&mut self, all: &[&[u8]]) { for data in all { self.put(data); } }";
const OWN_PUT_ALL = "fn put_all(&mut self, _: &[&[u8]]) {}";

/** The change adds `provided` to the trait, and leaves `rest` as it is. */
const gains = (title, provided, rest, options = {}) =>
  check(title, sink(provided) + rest, { base: sink() + rest.replace(OWN_PUT_ALL, ""), ...options });

describe("a trait gains a provided method", () => {
  gains("reports a wrapper that is left behind", `${IS_OPEN} //~ warning fix`, wrapper(), {
    says: "`Named` does not forward `Sink::is_open`",
    fixed: "\n    fn is_open(&self) -> bool { self.inner.is_open() }\n}",
  });

  check("spares one that the change completes", sink(IS_OPEN) + wrapper("Named", { more: IS_OPEN }), {
    base: sink() + wrapper(),
  });

  gains(
    "forwards in each arm of an enum, and names the parameters",
    "fn seek(&mut self, _to: u64, _: bool, _type: u8) {} //~ warning fix",
    `pub enum Either<A, B> { Left(A), Right(B) }
impl<A: Sink, B: Sink> Sink for Either<A, B> {
    fn put(&mut self, data: &[u8]) -> usize { match self { Self::Left(a) => a.put(data), Self::Right(b) => b.put(data) } }
    fn flush(&mut self) { match self { Self::Left(a) => a.flush(), Self::Right(b) => b.flush() } }
    fn size(&self) -> usize { match self { Self::Left(a) => a.size(), Self::Right(b) => b.size() } }
}`,
    { fixed: "Self::Right(b) => b.seek(to, arg1, arg2)" },
  );
  gains(
    "finds a `dyn` behind a box",
    `${IS_OPEN} //~ warning fix`,
    wrapper("Named", { holds: "Box<dyn Sink>" }).replace("S: Sink", "S"),
  );
  gains(
    "finds a value behind a lock, and gives no fix",
    `${IS_OPEN} //~ warning`,
    wrapper("Named", { holds: "std::sync::Mutex<S>" }).replaceAll(
      "self.inner.",
      "self.inner.lock().unwrap().",
    ),
  );
  check(
    "gives no fix where the impl lacks a type of the signature",
    `mod a { pub struct Mode; ${sink("fn set(&mut self, _mode: Mode) {} //~ warning")} } pub use a::Sink; ${wrapper()}`,
    { base: `mod a { pub struct Mode; ${sink()} } pub use a::Sink; ${wrapper()}` },
  );

  gains(
    "gives no fix that would move an argument twice",
    "fn name(&mut self, _name: String) {} //~ warning",
    `pub struct Both<S>(S, S);
    impl<S: Sink> Sink for Both<S> {
        fn put(&mut self, data: &[u8]) -> usize { self.0.put(data); self.1.put(data) }
        fn flush(&mut self) { self.0.flush(); self.1.flush() }
        fn size(&self) -> usize { self.0.size() }
    }`,
  );

  describe("whose default is built on the others", () => {
    gains("reports it if some impl has its own", `${PUT_ALL} //~ warning fix`, wrapper() + file(OWN_PUT_ALL));
    gains("spares it if none has", PUT_ALL, wrapper() + file());
    gains(
      "spares a wrapper whose work the default goes through",
      PUT_ALL,
      wrapper("Counted", { put: "self.count += data.len(); self.inner.put(data)" }) + file(OWN_PUT_ALL),
    );
    check(
      "spares a wrapper that already lacked another",
      sink(IS_OPEN + PUT_ALL) + wrapper() + file(OWN_PUT_ALL),
      {
        base: sink(IS_OPEN) + wrapper() + file(),
      },
    );
  });

  gains(
    "spares a default that names the type",
    "fn kind(&self) -> &str { std::any::type_name::<Self>() }",
    wrapper(),
  );
  gains(
    "spares a decorator that changes the data",
    IS_OPEN,
    wrapper("Cropped", { put: "self.inner.put(&data[..4])" }),
  );
  gains(
    "spares a filter, for a method that takes the data too",
    "fn put_first(&mut self, _data: &[u8]) {}",
    wrapper("Filtered", { put: "if data.is_empty() { 0 } else { self.inner.put(data) }" }),
  );
  gains(
    "spares a node that computes from its child",
    IS_OPEN,
    wrapper("Doubled", { put: "self.inner.put(data) * 2" }).replace("inner.size()", "inner.size() * 2"),
  );
  const group = `pub struct Group(Vec<Box<dyn Sink>>);
    impl Sink for Group {
        fn put(&mut self, data: &[u8]) -> usize { self.0[0].put(data) }
        fn flush(&mut self) { for child in &mut self.0 { child.flush() } }
        fn size(&self) -> usize { self.0[0].size() }
    }`;
  gains("spares a node with several children, for a question", IS_OPEN, group);
  gains("reports that node for an event", "fn close(&mut self) {} //~ warning", group);
  gains(
    "spares a question where a third of the answers are the wrapper's own",
    IS_OPEN,
    wrapper("Padded", { put: "self.inner.put(data) + 2" }),
  );
  gains(
    "spares a tuple",
    IS_OPEN,
    `impl<S: Sink> Sink for (S,) {
        fn put(&mut self, data: &[u8]) -> usize { self.0.put(data) }
        fn flush(&mut self) { self.0.flush() }
        fn size(&self) -> usize { self.0.size() }
    }`,
  );
  gains(
    "spares a type that holds no implementor by a bound or `dyn`",
    IS_OPEN,
    file() + wrapper("Named", { holds: "File" }).replace("S: Sink", "S"),
  );

  it("gives one comment for each method, also for a wrapper in an untouched package", async () => {
    const workspace = (provided) => ({
      "Cargo.toml": '[workspace]\nmembers = ["core", "extra"]',
      "core/Cargo.toml": manifest("sinks"),
      "core/src/lib.rs": sink(provided) + wrapper("Named") + wrapper("Tagged"),
      "extra/Cargo.toml": manifest("extra", '[dependencies]\nsinks = { path = "../core" }'),
      "extra/src/lib.rs": `use sinks::Sink; ${wrapper("Timed")}`,
    });
    const [base, head] = [workspace(""), workspace(`${IS_OPEN}\nfn close(&mut self) {}`)];
    for (const exhaustive of [false, true]) {
      const { findings } = await reviewCrate(head, { base, exhaustive });
      const rows = findings.filter(({ rule }) => rule === RULE);
      const groups = [...new Set(rows.map(({ group }) => group))];
      expect(
        groups.map((key) =>
          rows
            .filter(({ group }) => group === key)
            .map(({ item }) => item)
            .sort(),
        ),
      ).toEqual([
        ["Named::is_open", "Tagged::is_open", "Timed::is_open"],
        ["Named::close", "Tagged::close", "Timed::close"],
      ]);
      expect(rows.find(({ item }) => item === "Timed::close")).toMatchObject({
        path: "core/src/lib.rs",
        related: { path: "extra/src/lib.rs" },
      });
    }
  });

  it("is silenced for one wrapper by a comment on it", async () => {
    const rest =
      wrapper("Named").replace("impl<", `// impl-review: allow(${RULE})\nimpl<`) + wrapper("Tagged");
    const report = await reviewCrate(sink(IS_OPEN) + rest, { base: sink() + rest });
    expect(listed(report).filter((line) => line.includes(RULE))).toEqual([`warning ${RULE} Tagged::is_open`]);
  });
});

describe("the change adds a wrapper", () => {
  const GAUGE = `pub trait Gauge {
    fn read(&self) -> u8;
    fn unit(&self) -> Option<char> { None }
    fn reset(&mut self) {}
    fn copies(&self) -> u8 where Self: Sized { 0 }
}
`;
  const pointer = (header, mark) => `${GAUGE}${header} { ${mark}
    fn read(&self) -> u8 {
        (**self).read()
    }
}`;
  check(
    "reports only what a shared pointer can forward",
    pointer("impl<G: Gauge + ?Sized> Gauge for &G", "//~ warning fix"),
    {
      base: GAUGE,
      fixed: "    }\n\n    fn unit(&self) -> Option<char> {\n        (**self).unit()\n    }\n}",
    },
  );
  it.each([
    ["impl Gauge for std::sync::Arc<dyn Gauge>", ["Arc::unit"]],
    ["impl Gauge for Box<dyn Gauge>", ["Box::reset", "Box::unit"]],
    ["impl<T: Gauge> Gauge for &mut T", ["T::copies", "T::reset", "T::unit"]],
  ])("finds for `%s` %j", async (header, items) => {
    const { findings } = await reviewCrate(pointer(header, ""), { base: GAUGE });
    expect(findings.map(({ item }) => item).sort()).toEqual(items);
  });

  check(
    "reads the methods that a macro writes",
    `${GAUGE}macro_rules! forward { () => { fn read(&self) -> u8 { (**self).read() } }; }
    impl Gauge for std::rc::Rc<dyn Gauge> { forward!(); } //~ warning`,
    { base: GAUGE },
  );
  check("reports one that lacks a method", sink(IS_OPEN) + wrapper("Named", { mark: "//~ warning fix" }), {
    base: sink(IS_OPEN),
  });
  const three = `${IS_OPEN} fn close(&mut self) {} fn open(&mut self) {}`;
  check("spares one that lacks three", sink(three) + wrapper(), { base: sink(three) });
  check(
    "spares the standard library's provided methods",
    `pub struct Named<W>(W);
    impl<W: std::io::Write> std::io::Write for Named<W> {
        fn write(&mut self, data: &[u8]) -> std::io::Result<usize> { self.0.write(data) }
        fn write_all(&mut self, data: &[u8]) -> std::io::Result<()> { self.0.write_all(data) }
        fn flush(&mut self) -> std::io::Result<()> { self.0.flush() }
    }`,
    { base: "" },
  );
  check("leaves a note where there is no base", sink(IS_OPEN) + wrapper("Named", { mark: "//~ note fix" }));
});

describe("an old gap", () => {
  const base = sink(IS_OPEN) + wrapper();
  check("is not brought up by a new name for the wrapper", base.replaceAll("Named", "Titled"), { base });
  check("is not brought up by a new name for the trait", base.replaceAll("Sink", "Drain"), { base });
  check("is not brought up by a new name for the method", base.replace("is_open", "is_live"), { base });
  const borrowed = (name) => `pub trait Gauge { fn read(&self) -> u8; fn is_on(&self) -> bool { true } }
    impl<${name}: Gauge> Gauge for &${name} { fn read(&self) -> u8 { (**self).read() } }`;
  check("is not brought up by a new name for a type parameter", borrowed("G"), { base: borrowed("T") });
  check(
    "is not brought up by a move",
    {
      "src/lib.rs": `mod sink; pub mod named; pub use sink::Sink;`,
      "src/sink.rs": sink(IS_OPEN),
      "src/named.rs": `use crate::Sink;${wrapper()}`,
    },
    { base },
  );
});
