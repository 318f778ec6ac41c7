import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { reviewCrate, withFixes } from "../support/rust.js";

function outputOf(source) {
  const dir = mkdtempSync(join(tmpdir(), "impl-review-run-"));
  try {
    writeFileSync(join(dir, "main.rs"), source);
    execFileSync("rustc", ["--edition=2021", "-Dunused_variables", "-Adead_code", "main.rs"], { cwd: dir });
    return execFileSync(join(dir, "main"), { encoding: "utf8" });
  } finally {
    rmSync(dir, { recursive: true });
  }
}

const tones = (added, rest) =>
  `#[derive(Debug)]\nenum Tone { Low = 1, Mid = 2, High = 3, ${added} }\n${rest}`;

/** Each takes whether the change is made, and gives the program without its `main`. */
const BUGS = [
  {
    title: "a boxed value loses its own method",
    code: (isChanged) => `trait Gauge {
        fn read(&self) -> u8;
        ${isChanged ? "fn unit(&self) -> char { '?' }" : ""}
      }
      impl<G: Gauge + ?Sized> Gauge for Box<G> { fn read(&self) -> u8 { (**self).read() } }
      struct Heat;
      impl Gauge for Heat { fn read(&self) -> u8 { 20 } ${isChanged ? "fn unit(&self) -> char { 'C' }" : ""} }`,
    shown: "Box::new(Heat).unit()",
    outputs: ["'?'", "'C'"],
  },
  {
    title: "a copied setter sets the other field",
    code: (isChanged) => `#[derive(Debug)]
      struct Pad { left: u8, right: u8 }
      impl Pad {
        fn left(mut self, to: u8) -> Self { self.left = to; self }
        ${isChanged ? "fn right(mut self, to: u8) -> Self { self.left = to; self }" : ""}
      }`,
    shown: "Pad { left: 0, right: 0 }.right(4)",
    outputs: ["Pad { left: 4, right: 0 }", "Pad { left: 0, right: 4 }"],
  },
  {
    title: "a new variant is not equal to itself, not listed and not decoded",
    code: (isChanged) =>
      tones(
        isChanged ? "Top = 4" : "",
        `impl PartialEq for Tone {
          fn eq(&self, other: &Self) -> bool {
            match (self, other) {
              (Self::Low, Self::Low) => true,
              (Self::Mid, Self::Mid) => true,
              (Self::High, Self::High) => true,
              _ => false,
            }
          }
        }
        impl Tone {
          const ALL: &[Tone] = &[Self::Low, Self::Mid, Self::High];
          fn of(code: u8) -> Option<Self> {
            Some(match code { 1 => Self::Low, 2 => Self::Mid, 3 => Self::High, _ => return None })
          }
        }`,
      ),
    shown: "(Tone::Top == Tone::Top, Tone::ALL.len(), Tone::of(4))",
    outputs: ["(false, 3, None)", "(true, 4, Some(Top))"],
  },
];

it.each(BUGS)("$title, until the fix is applied", async ({ code, shown, outputs }) => {
  const head = { "src/main.rs": `${code(true)}\nfn main() { print!("{:?}", ${shown}); }` };
  const base = { "src/main.rs": `${code(false)}\nfn main() {}` };
  const comments = (await reviewCrate(head, { base })).findings.filter(({ level }) => level !== "note");
  const fixed = withFixes(head, comments);
  expect([head, fixed].map((files) => outputOf(files["src/main.rs"]))).toEqual(outputs);
  expect((await reviewCrate(fixed, { base })).findings.filter(({ level }) => level !== "note")).toEqual([]);
});
