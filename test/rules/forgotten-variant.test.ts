import { listed, reviewCrate, ruleTester } from "../support/rust.js";

const check = ruleTester("forgotten-variant");

const tone = (added, rest, old = "Low, Mid, High,") => `pub enum Tone {
    ${old}
    ${added}
}
${rest}`;
/** The change adds a variant, and leaves `rest` as it is. */
const adds = (title, added, rest, { old, ...options } = {}) =>
  check(title, tone(added, rest, old), { base: tone("", rest, old), ...options });

const SLICE = "impl Tone { pub const ALL: &[Tone] = &[Tone::Low, Tone::Mid, Tone::High]; }";
const equality = (otherwise = "false") => `impl PartialEq for Tone {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Low, Self::Low) => true,
            (Self::Mid, Self::Mid) => true,
            (Self::High, Self::High) => true,
            _ => ${otherwise},
        }
    }
}`;
const decoder = (otherwise = "None", first = "1") => `impl Tone {
    pub fn from_code(code: u8) -> Option<Self> {
        match code {
            ${first} => Some(Self::Low),
            2 => Some(Self::Mid),
            3 => Some(Self::High),
            _ => ${otherwise},
        }
    }
}`;
const NUMBERED = { old: "Low = 1, Mid = 2, High = 3," };

describe("a list", () => {
  adds("is reported", "Top, //~ warning fix", SLICE, {
    says: "`Tone::ALL` lists the other variants but not `Tone::Top`",
    fixed: "Tone::High, Tone::Top]",
  });
  adds(
    "is found in a function",
    "Top, //~ warning fix",
    "pub fn tones() -> Vec<Tone> { vec![Tone::Low, Tone::Mid, Tone::High] }",
  );
  adds("gets no fix that changes its type", "Top, //~ warning", SLICE.replace("&[Tone] = &", "[Tone; 3] = "));
  adds(
    "may be a table",
    "Top, //~ warning",
    "pub const NAMES: &[(Tone, char)] = &[(Tone::Low, 'l'), (Tone::Mid, 'm'), (Tone::High, 'h')];",
  );
  adds("may have lacked the catch-all", "Top, //~ warning fix", SLICE, {
    old: "Low, Mid, High, Unknown(u8),",
  });
  adds("is spared if it was a subset", "Top,", SLICE, { old: "Low, Mid, High, Flat," });
  adds("is spared if it has two", "Top,", SLICE.replace("Tone::Mid, ", ""), { old: "Low, High," });
  adds("is spared if it repeats variants", "Top,", SLICE.replace("Tone::Mid", "Tone::Mid, Tone::Low"));
  adds("is spared in a test", "Top,", `#[cfg(test)] ${SLICE}`);
  adds("cannot hold a variant with fields", "Exact(u32),", SLICE);
  for (const variant of ["#[doc(hidden)] Top,", "__NonExhaustive,", "Unknown,"]) {
    adds(`need not have \`${variant}\``, variant, SLICE);
  }
  check("need not have the default", `#[derive(Default)] ${tone("#[default] Top,", SLICE)}`, {
    base: tone("", SLICE),
  });
  check("is spared if the change edits it", tone("Top,", SLICE.replace("Tone::Low", "Self::Low")), {
    base: tone("", SLICE),
  });
  check("is spared without a base", tone("Top,", SLICE));
});

describe("a match on pairs", () => {
  adds("is reported", "Top, //~ warning fix", equality(), {
    says: "not equal to itself",
    fixed: "true,\n            (Self::Top, Self::Top) => true,\n            _ =>",
  });
  adds("gets no fix for a variant with fields", "Exact(u32), //~ warning", equality());
  adds(
    "is found in `matches!`, with imported variants",
    "Top, //~ warning",
    "pub fn same(a: &Tone, b: &Tone) -> bool { use Tone::*; matches!((a, b), (Low, Low) | (Mid, Mid) | (High, High)) }",
  );
  adds(
    "is spared if the catch-all compares",
    "Top,",
    equality("std::mem::discriminant(self) == std::mem::discriminant(other)"),
  );
  adds("is spared for what cannot be compared", "Made(Box<dyn Fn()>),", equality());
});

describe("a decoder", () => {
  adds("is reported for a variant with a discriminant", "Top = 9, //~ warning fix", decoder(), {
    ...NUMBERED,
    fixed: "9 => Some(Self::Top),\n            _ => None",
  });
  adds("gets no fix where the number may not fit", "Top = 300, //~ warning", decoder(), NUMBERED);
  adds("is a note for other variants", "Top, //~ note", decoder());
  adds("is a note if it sorts ranges", "Top = 9, //~ note", decoder("None", "0..=1"), NUMBERED);
  adds(
    "is a note if it converts another enum",
    "Top = 9, //~ note",
    `pub enum Pitch { Bass, Alto, Treble, Noise }
    pub fn tone(pitch: Pitch) -> Option<Tone> {
        match pitch { Pitch::Bass => Some(Tone::Low), Pitch::Alto => Some(Tone::Mid), Pitch::Treble => Some(Tone::High), _ => None }
    }`,
    NUMBERED,
  );
  adds(
    "is spared if a helper takes the rest",
    "Top = 9,",
    `${decoder("rare(code)")} fn rare(_: u8) -> Option<Tone> { None }`,
    NUMBERED,
  );
});

adds(
  "spares a match that picks a value out of some variants",
  "Top,",
  "pub fn code(tone: Tone) -> u8 { match tone { Tone::Low => 1, Tone::Mid => 2, Tone::High => 3, _ => 0 } }",
);
check("takes a renamed variant for no new one", tone("Peak,", SLICE), { base: tone("Top,", SLICE) });

it("stands on the variant, links to each untouched file, and shares one comment", async () => {
  const files = (added) => ({
    "src/lib.rs": tone(added, "mod list; mod same;"),
    "src/list.rs": `use crate::Tone; ${SLICE}`,
    "src/same.rs": `use crate::Tone; ${equality()}`,
  });
  for (const exhaustive of [false, true]) {
    const report = await reviewCrate(files("Top,"), { base: files(""), exhaustive });
    expect(listed(report).sort()).toEqual([
      "warning forgotten-variant Tone::ALL",
      "warning forgotten-variant Tone::eq",
    ]);
    expect(
      report.findings.map(({ path, line, related }) => `${path}:${line} ${related.path}`).sort(),
    ).toEqual(["src/lib.rs:3 src/list.rs", "src/lib.rs:3 src/same.rs"]);
    expect(new Set(report.findings.map(({ group }) => group)).size).toBe(1);
  }
});
