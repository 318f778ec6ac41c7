import { manifest } from "../../support/rust.js";
import { levelIn } from "./twins.js";

const pipe = (inherent, ofTrait, rest = "") => `${rest}
  pub trait Handle { fn id(&self) -> u8; }
  pub struct Pipe;
  #[cfg(${inherent})] impl Pipe { pub fn id(&self) -> u8 { 1 } }
  #[cfg(${ofTrait})] impl Handle for Pipe { fn id(&self) -> u8 { 2 } }`;

it.each([
  ["unix", "windows"],
  ['target_os = "linux"', 'target_os = "macos"'],
  ['target_os = "linux"', 'target_os = "our_own"'],
  ['target_os = "redox"', "not(unix)"],
  ['target_family = "unix"', 'target_os = "wasi"'],
  ["unix", 'target_os = "none"'],
  ['target_env = "msvc"', "unix"],
  ['target_vendor = "apple"', "windows"],
  ['target_arch = "x86"', 'target_pointer_width = "64"'],
  ['panic = "abort"', 'panic = "unwind"'],
  ['feature = "a"', 'not(any(feature = "a", feature = "b"))'],
])("no build has `%s` and `%s`", async (a, b) => expect(await levelIn(pipe(a, b))).toBe("silent"));

it.each([
  ["unix", 'target_os = "linux"'],
  ["unix", 'target_os = "emscripten"'],
  ['target_os = "our_own"', 'target_arch = "arm"'],
  ['target_feature = "sse"', 'target_feature = "avx"'],
  ['feature = "a"', 'feature = "b"'],
])("some build has `%s` and `%s`", async (a, b) => expect(await levelIn(pipe(a, b))).toBe("error"));

it("decides conditions with many options", async () => {
  const any = `any(${Array.from({ length: 40 }, (_, index) => `feature = "f${index}"`).join()})`;
  expect(await levelIn(pipe(any, `not(${any})`))).toBe("silent");
  expect(await levelIn(pipe(any, "unix"))).toBe("error");
});

it("knows what a `compile_error!` in any file refuses, and no more", async () => {
  const files = (refused) => ({
    "src/lib.rs": pipe('feature = "a"', 'feature = "b"', "mod checks;"),
    "src/checks.rs": `#[cfg(${refused})] std::compile_error!("choose one");`,
  });
  expect(await levelIn(files('all(feature = "b", any(feature = "a", feature = "c"))'))).toBe("silent");
  expect(await levelIn(files('all(feature = "b", feature = "c")'))).toBe("error");
});

it("knows that one feature switches on another", async () => {
  const files = (features) => ({
    "Cargo.toml": manifest("sample", `[features]\n${features}`),
    "src/lib.rs": pipe('feature = "full"', 'not(feature = "heap")'),
  });
  expect(await levelIn(files('full = ["files"]\nfiles = ["heap"]\nheap = []'))).toBe("silent");
  expect(await levelIn(files("full = []\nheap = []"))).toBe("error");
});

describe("typestates", () => {
  const door = (states, [inherent, ofTrait] = ["Opened", "Closed"]) => `pub struct Up; pub struct Down;
    ${states}
    pub trait Gap { fn gap(&self) -> u8; }
    pub struct Door<S>(S);
    impl<S: ${inherent}> Door<S> { pub fn gap(&self) -> u8 { 9 } }
    impl<S> Gap for Door<S> where S: ${ofTrait} { fn gap(&self) -> u8 { 0 } }`;
  const apart = "impl Opened for Up {} impl Closed for Down {}";
  const sealed = `mod private { pub trait Seal {} impl Seal for super::Up {} impl Seal for super::Down {} }
    pub trait Opened: private::Seal {} pub trait Closed: private::Seal {} ${apart}`;

  it("are apart under sealed bounds, unless a state has both", async () => {
    expect(await levelIn(door(sealed))).toBe("silent");
    expect(await levelIn(door(`${sealed} impl Closed for Up {}`))).toBe("error");
  });

  it("are a note where only another crate could write a state with both", async () => {
    expect(await levelIn(door(`pub trait Opened {} pub trait Closed {} ${apart}`))).toBe("note");
  });

  it("are apart where the bounds set an associated type differently", async () => {
    const bounds = ["State<Way = Up>", "State<Way = Down>"];
    expect(await levelIn(door("pub trait State { type Way; }", bounds))).toBe("silent");
  });
});
