import path from "node:path";
import { schemasIn } from "../../../src/contracts/named-schemas";
import { loadDocument } from "../../../src/contracts/place";
import { answering, asJson, folderWith, INTEGER, list, object } from "./support";

test("schemas in other files are named by their key, their title or their file", () => {
  const to = ($ref: string) => ({ $ref });
  const body = object({
    a: to("a.json#/pet"),
    b: to("b.json#/pet"),
    c: list(to("line-item.json")),
    d: to("known.json"),
  });
  const folder = folderWith({
    "api.json": answering(asJson(body), {
      openapi: "3.0.3",
      components: { schemas: { Kept: to("known.json") } },
    }),
    "a.json": { pet: object({ id: INTEGER, owner: to("titled.json") }), unused: {} },
    "b.json": { pet: object({ id: to("a.json#/pet/properties/id") }) },
    "line-item.json": INTEGER,
    "titled.json": { title: "pet owner" },
    "known.json": INTEGER,
  });
  const names = schemasIn(loadDocument(path.join(folder, "api.json"))).map(({ name }) => name);
  expect(names).toEqual(["Kept", "pet", "pet2", "LineItem", "PetOwner"]);
});
