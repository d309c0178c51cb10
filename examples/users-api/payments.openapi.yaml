openapi: 3.1.0
info: { title: The payment service that the API calls, version: "1" }
paths:
  /charges:
    post:
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [reference, card]
              properties:
                reference: { type: string, format: uuid }
                card: { type: string }
      responses:
        "201":
          description: The card was charged.
          content: { application/json: { schema: { type: object, required: [id], properties: { id: { type: string } } } } }
        "402": { description: The card was declined. }
