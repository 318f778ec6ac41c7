import { gives, withManifest } from "./support.js";

const using = (lib) =>
  withManifest(
    '[dependencies]\nchrono = "0.4"\nfar = "1"\nparking_lot = "0.12"\nreqwest = "0.12"\ntokio = "1"\nurl = "2"\nuuid = "1"',
    lib,
  );

describe("a summary shows that a type loses `Send` or `Sync`", () => {
  gives(
    "beside fields of other crates",
    using(`pub struct Order {
      id: uuid::Uuid, at: chrono::DateTime<chrono::Utc>, out: tokio::sync::mpsc::Sender<u8>, note: «String|std::rc::Rc<str>»,
    }`),
    "breaking auto-trait Order",
  );
  gives(
    "by the argument of another crate's type",
    using("pub struct Shop(parking_lot::RwLock<«u8|std::cell::Cell<u8>»>);"),
    "breaking auto-trait Shop",
  );
  gives(
    "by such a type itself",
    using("pub struct Pool(«u8|tokio::task::LocalSet»);"),
    "breaking auto-trait Pool",
  );
});

describe("nothing is lost", () => {
  gives(
    "behind a lock that makes up for it",
    using("pub struct Shop(parking_lot::Mutex<«u8|std::cell::Cell<u8>»>);"),
  );
  gives("that we cannot show was there", using("pub struct Order(far::Id, «String|std::rc::Rc<str>»);"));
  gives("by another path to one type", using("pub fn open(_: «reqwest|url»::Url) {}"));
});

gives(
  "two summarised types differ",
  using("pub fn open(_: «uuid::Uuid|url::Url») {}"),
  "breaking parameter-type open",
);
