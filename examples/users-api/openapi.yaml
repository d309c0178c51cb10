openapi: 3.1.0
info: { title: Users API, version: 1.0.0 }
security: [{ token: [] }]

paths:
  /login:
    post:
      security: []
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Login" } } }
      responses:
        "200":
          description: A token for one hour.
          content: { application/json: { schema: { $ref: "#/components/schemas/Session" } } }
        "401": { $ref: "#/components/responses/Refusal" }

  /password-resets:
    post:
      security: []
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Reset" } } }
      responses:
        "202": { description: "If there is such a user, a link is on its way by email." }
  /password-resets/{code}:
    parameters: [{ name: code, in: path, required: true, schema: { type: string } }]
    get:
      security: []
      responses:
        "200":
          description: Whose link it is. It is good for 30 minutes and for one change.
          content: { application/json: { schema: { $ref: "#/components/schemas/Reset" } } }
        "410": { $ref: "#/components/responses/Refusal" }
    put:
      security: []
      requestBody:
        required: true
        content: { application/json: { schema: { type: object, required: [password], properties: { password: { type: string } } } } }
      responses:
        "204": { description: The password is changed. }
        "400": { $ref: "#/components/responses/Refusal" }
        "410": { $ref: "#/components/responses/Refusal" }

  /users/{id}:
    parameters: [{ $ref: "#/components/parameters/Id" }]
    get:
      responses:
        "200":
          description: The caller's own user.
          content: { application/json: { schema: { $ref: "#/components/schemas/User" } } }
        "401": { $ref: "#/components/responses/Refusal" }
        "403": { $ref: "#/components/responses/Refusal" }
    patch: &change
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Change" } } }
      responses:
        "204":
          description: It is changed.
          headers: { Location: { required: true, schema: { type: string } } }
        "400": { $ref: "#/components/responses/Refusal" }
        "401": { $ref: "#/components/responses/Refusal" }
        "403": { $ref: "#/components/responses/Refusal" }

  /profile/{id}:
    parameters: [{ $ref: "#/components/parameters/Id" }]
    get:
      responses:
        "200":
          description: The caller's own profile.
          content: { application/json: { schema: { $ref: "#/components/schemas/Profile" } } }
        "401": { $ref: "#/components/responses/Refusal" }
        "403": { $ref: "#/components/responses/Refusal" }
    patch: *change
    put:
      <<: *change
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Change", required: [username, email] } } }

  /v1/order:
    post:
      security: []
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Order" } } }
      responses:
        "201":
          description: The order, with its new id.
          headers: { Location: { required: true, schema: { type: string } } }
          content: { application/json: { schema: { $ref: "#/components/schemas/Order" } } }
        "400": { $ref: "#/components/responses/Refusal" }

  /v1/order/{id}:
    parameters: [{ $ref: "#/components/parameters/Id" }]
    get:
      security: []
      responses:
        "200":
          description: The order.
          content: { application/json: { schema: { $ref: "#/components/schemas/Order" } } }
        "404": { $ref: "#/components/responses/Refusal" }
  /v1/order/{id}/payment:
    parameters: [{ $ref: "#/components/parameters/Id" }]
    post:
      security: []
      requestBody:
        required: true
        content: { application/json: { schema: { type: object, required: [card], properties: { card: { type: string } } } } }
      responses:
        "200":
          description: The paid order.
          content: { application/json: { schema: { $ref: "#/components/schemas/Order" } } }
        "400": { $ref: "#/components/responses/Refusal" }
        "402": { $ref: "#/components/responses/Refusal" }
        "404": { $ref: "#/components/responses/Refusal" }
        "409": { $ref: "#/components/responses/Refusal" }
        "502": { $ref: "#/components/responses/Refusal" }

components:
  securitySchemes:
    token: { type: http, scheme: bearer, bearerFormat: JWT }

  parameters:
    Id: { name: id, in: path, required: true, schema: { type: string } }

  responses:
    Refusal:
      description: Why the request was refused.
      content: { application/json: { schema: { $ref: "#/components/schemas/Problem" } } }

  schemas:
    Login:
      type: object
      required: [username, password]
      properties:
        username: { type: string }
        password: { type: string }
    Session:
      type: object
      additionalProperties: false
      required: [token]
      properties:
        token: { type: string }
    Reset:
      type: object
      additionalProperties: false
      required: [username]
      properties:
        username: { type: string }
    Profile:
      type: object
      additionalProperties: false
      required: [id, username, email]
      properties:
        id: { type: string }
        username: { type: string }
        email: { type: string, format: email }
    User:
      type: object
      additionalProperties: false
      required: [id, username, email, accounts]
      properties:
        id: { type: string }
        username: { type: string }
        email: { type: string, format: email }
        accounts: { type: array, items: { $ref: "#/components/schemas/Account" } }
    Account:
      type: object
      additionalProperties: false
      required: [id, name]
      properties:
        id: { type: string }
        name: { type: string }
    Change:
      type: object
      required: [current_password]
      properties:
        username: { type: string }
        email: { type: string, format: email }
        current_password: { type: string }
    Order:
      type: object
      required: [id, customer, placed_at, order_lines]
      properties:
        id: { type: string, format: uuid, readOnly: true }
        customer:
          type: object
          required: [name, address]
          properties:
            name: { type: string }
            address: { type: object }
        placed_at: { type: string, format: date-time }
        order_lines: { type: array, minItems: 1, items: { $ref: "#/components/schemas/OrderLine" } }
        charge: { type: string, readOnly: true }
        payment: { description: Kept as it was given. }
        shipping: { description: Kept as it was given. }
        billing: { description: Kept as it was given. }
    OrderLine:
      type: object
      required: [reference, quantity]
      properties:
        reference: { type: string }
        quantity: { type: integer, minimum: 1 }
    Problem:
      type: object
      required: [message]
      properties:
        message: { type: string }
