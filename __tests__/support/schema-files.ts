// An OpenAPI document and JSON Schema files, for the `types` command and `response.as()`.
const openapi = `openapi: 3.0.3
paths: {}
components:
  schemas:
    User:
      type: object
      required: [name, boss, password]
      properties:
        name: { type: string, description: "Ends */ a comment" }
        password: { type: string, writeOnly: true }
        boss: { nullable: true, allOf: [{ $ref: "#/components/schemas/User" }] }
        role: { type: string, enum: [admin, guest], nullable: true }
    User.jsonld: { $ref: "#/components/schemas/User" }`;

export const BOX_SCHEMA = "schemas/shipping-box.schema.json";

export const SCHEMA_FILES = {
  "api.yaml": openapi,
  [BOX_SCHEMA]: { required: ["size"], properties: { size: { $ref: "parts/size.json" } } },
  "schemas/parts/size.json": {
    type: "object",
    properties: { width: { type: "number", required: true } },
  },
};
