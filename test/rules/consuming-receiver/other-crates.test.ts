import { manifest, ruleTester } from "../../support/rust.js";

const check = ruleTester("consuming-receiver", { config: { strict: true }, compiles: "unknown" });

const using = (dependencies, source) => ({
  "Cargo.toml": manifest("sample", `[dependencies]\n${dependencies}`),
  "src/lib.rs": source,
});

check(
  "a summary tells which types are `Copy`, and how each method takes `self`",
  using(
    'chrono = "0.4.31"\nurl = "2"\nid = { package = "uuid", version = "1.3" }',
    `use chrono::prelude::*;
    pub struct Order { id: id::Uuid, at: DateTime<Utc>, shop: url::Url }
    impl Order {
        pub fn id(self) -> id::Uuid { self.id } //~ warning fix
        pub fn at(self) -> DateTime<Utc> { self.at } //~ warning fix
        pub fn year(self) -> i32 { self.at.year() } //~ warning fix
        pub fn link(self) -> String { self.shop.join("a").unwrap().to_string() } //~ warning fix
        pub fn text(self) -> String { self.shop.into_string() }
        pub fn address(self) -> url::Url { self.shop }
        pub fn later(self) -> u8 { self.shop.added_in_a_later_version() }
    }`,
  ),
);

check(
  "it follows an alias or a re-export into another crate's summary",
  using(
    'parking_lot = "0.12"\nreqwest = "0.12"',
    `use std::{io::Read, sync::Arc};
    pub struct Shop { stock: Arc<parking_lot::RwLock<Vec<u8>>>, status: reqwest::StatusCode, link: reqwest::Url }
    impl Shop {
        pub fn count(self) -> usize { self.stock.read().len() } //~ warning fix
        pub fn status(self) -> reqwest::StatusCode { self.status } //~ warning fix
        pub fn port(self) -> Option<u16> { self.link.port() } //~ warning fix
    }`,
  ),
  { says: "`Shop::count` takes `self` by value but only reads it" },
);

for (const [title, dependency] of [
  ["another series", 'uuid = "0.8"'],
  ["a range of several", 'uuid = ">=0.8, <2"'],
  ["a fork", 'uuid = { git = "https://example.com/uuid", version = "1" }'],
  ["another package under its name", 'uuid = { package = "other", version = "1" }'],
]) {
  check(
    `a summary says nothing of ${title}`,
    using(
      dependency,
      "pub struct Order(uuid::Uuid, String);\nimpl Order { pub fn id(self) -> uuid::Uuid { self.0 } }",
    ),
  );
}

check(
  "without a summary, the workspace shows what is `Copy` and what borrows",
  using(
    'geo = "1"',
    `#[derive(Clone, Copy)] pub struct Pin(Option<geo::Point>);
    pub struct Tiles;
    impl Tiles { fn rows(&self) {} fn columns(&self) {} fn zoom(&self) -> u8 { 0 } }
    pub struct Route { first: geo::Point, unit: geo::Unit, path: geo::Path, area: geo::Area, tiles: geo::Shared<Tiles> }
    pub fn size(area: &geo::Area) -> f64 { area.acres() + area.into_iter().count() as f64 }
    impl Route {
        pub fn unit(&self) -> geo::Unit { self.unit }
        pub fn near(&self) -> bool { self.tiles.rows(); self.tiles.columns(); self.path.distance() < 1.0 }
        pub fn start(self) -> geo::Point { self.first } //~ warning fix
        pub fn scale(self) -> geo::Unit { self.unit } //~ warning fix
        pub fn gap(self) -> f64 { self.path.distance() } //~ warning fix
        pub fn acres(self) -> f64 { self.area.acres() } //~ warning fix
        pub fn zoom(self) -> u8 { self.tiles.zoom() } //~ warning fix
        pub fn way_back(self) -> geo::Path { self.path.reversed() }
        pub fn corners(self) -> geo::Corners { self.area.into_iter() }
    }`,
  ),
);
