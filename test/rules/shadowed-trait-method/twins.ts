import { reviewCrate } from "../../support/rust.js";

const RULE = "shadowed-trait-method";

export const clashesIn = async (source, options = {}) =>
  (await reviewCrate(source, options)).findings.filter(({ rule }) => rule === RULE);

/** A crate in which `Shop` has an inherent `f` and a trait's `f`, both of this signature. */
export const shop = (signature, inherent, ofTrait, traitSignature = signature) => `#![allow(unused)]
use std::time::Duration;
const LIMIT: u32 = 20;
#[derive(Clone, Copy, PartialEq, Debug)] pub enum Kind { Food, Tools, Toys }
#[derive(Clone)] pub struct Till { cash: u32 }
impl Till { fn cash(&self) -> u32 { self.cash } }
#[derive(Clone)] pub struct Shop {
    a: u32, b: u32, rate: f64, open: bool, name: String, items: Vec<u32>, sold: Vec<u32>, count: usize,
    code: [u8; 4], kind: Kind, till: Till, owner: Option<String>,
}
fn double(n: u32) -> u32 { n * 2 }
impl Shop {
    const FEE: u32 = 3;
    fn sum(&self) -> u32 { self.a + self.b }
    fn via_helper(&self) -> u32 { self.sum() }
    fn set_both(&mut self, n: u32) { self.a = n; self.b = n; }
    pub fn f${signature} { ${inherent} }
}
pub trait Twin { fn f${traitSignature}; }
impl Twin for Shop { fn f${traitSignature} { ${ofTrait} } }
`;

/** The level of the one finding, or `silent`. */
export async function levelIn(source, options = {}) {
  const findings = await clashesIn(source, options);
  return findings.map(({ level }) => level).join() || "silent";
}
