import { commandIn } from "../../src/github/text/command.js";

it.each([
  ["/impl-review allow it ends the job", "it ends the job"],
  ["  /Impl-Review ALLOW: meant \r\nThanks", "meant"],
  ["> Why?\n\nAgreed.\n/impl-review allow\n\nit ends the job", "it ends the job"],
  ["```\ncode\n```\n/impl-review allow 意図的", "意図的"],
  ["/impl-review allow", ""],
  ["/impl-review allow ...", ""],
  ["/impl-review allowed, is it?", ""],
  ["/impl-review ignore this", ""],
])("reads %j as a command with the reason %j", (body, reason) => {
  expect(commandIn(body)).toEqual({ reason });
});

it.each([
  "> /impl-review allow x",
  "`/impl-review allow x`",
  "You could reply /impl-review allow x",
  "    /impl-review allow x",
  "````\n```\n/impl-review allow x\n````",
  "~~~text\n/impl-review allow x",
  "<!--\n/impl-review allow x\n-->",
  "/impl-reviewer allow x",
])("finds no command in %j", (body) => {
  expect(commandIn(body)).toBeUndefined();
});
