Feature: What a mock has received

  Background:
    * the "hooks" mock answers POST "/orders/*" with 204 by default

  # Fails with: not to have received POST /orders/
  @fails
  Scenario Outline: A wildcard matches the call that came
    * I send a POST request to "{{ mocks.hooks }}/orders/7.json?key=k1&empty="
    * the "hooks" mock should not have received POST "<path>"

    Examples:
      | path              |
      | /orders/{id}      |
      | /orders/:id       |
      | /orders/{id}.json |
      | /orders/*?key=*   |
      | /orders/*?key     |
      | /orders/*?empty   |
      | /orders/*?key={k} |

  @passes
  Scenario Outline: A wildcard does not match another call
    * a variable "star" with value "*"
    * I send a POST request to "{{ mocks.hooks }}/orders/7.json?key=k1"
    * the "hooks" mock should not have received POST "<path>"

    Examples:
      | path                     |
      | /{id}                    |
      | /orders/{id}/{more}      |
      | /orders/{id}.xml         |
      | /orders/7.json{more}     |
      | /orders/*?other          |
      | /orders/*?key=           |
      | /orders/*?key={{ star }} |
      | /orders/{{ star }}       |

  # Fails with: has no answer to POST /orders/
  @fails
  Scenario: A wildcard is no empty segment
    * I send a POST request to "{{ mocks.hooks }}/orders/"

  @passes
  Scenario: A URL-encoded form
    * a variable "note" with value "50% & more"
    * I send a POST request to "{{ mocks.hooks }}/orders/7" with form data:
      """
      amount=5
      to=%2B47+12
      meta[note]={{ note }}
      tag=a
      tag=b
      """
    * the "hooks" mock should have received POST "/orders/7" with form data:
      """
      tag=b
      to=+47 12
      meta[note]={{ note }}
      """
    * the "hooks" mock should have received POST "/orders/7" with a body containing "amount=5"

  @passes
  Scenario: A multipart form
    * I send a multipart POST request to "{{ mocks.hooks }}/orders/7" with form data:
      | title | filePath          |
      | Grüße | files/invoice.pdf |
    * the "hooks" mock should have received POST "/orders/7" with form data:
      """
      title=Grüße
      """

  # Fails with: amount: expected "50", received "5"
  # Fails with: sum: missing. The form has amount, to
  # Fails with: to: expected "+47", received " 47"
  # Fails with: Each line of form data is name=value
  # Fails with: The doc string names no field
  @fails
  Scenario Outline: Other form data
    * I send a POST request to "{{ mocks.hooks }}/orders/7" with form data:
      """
      amount=5
      to=+47
      """
    * the "hooks" mock should have received POST "/orders/7" with form data:
      """
      <line>
      """

    Examples:
      | line      |
      | amount=50 |
      | sum=5     |
      | to=+47    |
      | amount    |
      |           |

  # Fails with: Its Content-Type is missing, and no form
  @fails
  Scenario: A body that only looks like a form
    * I send a POST request to "{{ mocks.hooks }}/orders/7" with body:
      """
      amount=5
      """
    * the "hooks" mock should have received POST "/orders/7" with form data:
      """
      amount=5
      """

  # Fails with: with a body containing "PAID", but no such call has it
  @fails
  Scenario: Text in another letter case
    * I send a POST request to "{{ mocks.hooks }}/orders/7" with body:
      """
      <state>paid</state>
      """
    * the "hooks" mock should have received POST "/orders/7" with a body containing "PAID"

  @passes
  Scenario: Values are taken out of the last call
    * I send a POST request to "{{ mocks.hooks }}/orders/6" with form data:
      """
      amount=5
      """
    * I remember the last call to the "hooks" mock as "first"
    * the "X-Signature" request header is "abc"
    * I send a POST request to "{{ mocks.hooks }}/orders/7?try=2" with JSON body:
      """
      {"id": 12345678901234567890}
      """
    * I remember the last call to the "hooks" mock as "sent"
    * I send a POST request to "{{ mocks.hooks }}/orders/8" with body:
      """
      Got {{ sent.method }} {{ sent.path }} {{ sent.query.try }} {{ sent.headers.x-signature }} {{ sent.json.id }} {{ first.form.amount }} {{ first.text }}
      """
    * the "hooks" mock should have received POST "/orders/8" with a body containing "Got POST /orders/7 2 abc 12345678901234567890 5 amount=5"

  # Fails with: The mock "rates" has received no call
  @fails
  Scenario: There is no last call
    * I send a POST request to "{{ mocks.hooks }}/orders/7"
    * I remember the last call to the "rates" mock as "sent"
