import { compileErrors, crate, hasRustc } from "../../support/rust.js";
import { clashesIn } from "./twins.js";

it.each([
  ["Disk", "impl Disk", "impl Load<char> for Disk", "<Disk as Load<char>>::load"],
  ["Disk", "impl Disk", "impl Load<Vec<&'static str>> for Disk", "<Disk as Load<Vec<&str>>>::load"],
  ["Rack<u8>", "impl<T> Rack<T>", "impl<T> Load<T> for Rack<T>", "<Rack<_> as Load<_>>::load"],
])("names the trait method of %s by a path that compiles: `%s`, `%s`", async (type, own, theirs, path) => {
  const source = `pub trait Load<T> { fn load(&self) -> u8; }
    pub struct Disk;
    pub struct Rack<T>(pub T);
    ${own} { pub fn load(&self) -> u8 { 1 } }
    ${theirs} { fn load(&self) -> u8 { 2 } }`;
  const [{ help }] = await clashesIn(source);
  expect(help).toContain(`\`${path}\``);
  if (hasRustc) {
    expect(compileErrors(crate(`${source} pub fn call(x: &${type}) -> u8 { ${path}(x) }`))).toBe("");
  }
});

it("advises deleting a `to_string` beside `Display`", async () => {
  const [{ message, help }] = await clashesIn(`pub struct Id(u8);
    impl std::fmt::Display for Id { fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result { write!(f, "#{}", self.0) } }
    impl Id { pub fn to_string(&self) -> String { format!("no. {}", self.0) } }`);
  expect(message).toMatch(/^`Id::to_string` shadows `ToString::to_string`/);
  expect(help).toBe("delete the inherent method, as `Display` already provides `to_string`");
});
