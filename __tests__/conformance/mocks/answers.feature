Feature: Which answer a call gets

  @passes
  Scenario: A default need not be asked for
    * the "rates" mock answers GET "/a" with 200 by default

  @passes
  Scenario: A default gives way to an ordinary answer, also after that was used
    * the "rates" mock answers GET "/rates/*" with 404
    * the "rates" mock answers GET "/rates/NOK" with 200 by default
    * I request "{{ mocks.rates }}/rates/NOK"
    * the response code is 404
    * I request "{{ mocks.rates }}/rates/NOK"
    * the response code is 404

  @passes
  Scenario Outline: Among defaults the most specific wins, and then the latest
    * the "rates" mock answers GET "<first>" with 201 by default:
      """
      first
      """
    * the "rates" mock answers GET "<second>" with 202 by default
    * I request "{{ mocks.rates }}/rates/NOK.json?base=EUR"
    * the response code is <status>

    Examples:
      | first              | second               | status |
      | /rates/NOK.json    | /rates/*             | 201    |
      | /rates/NOK.json    | /rates/{id}?base=EUR | 201    |
      | /rates/{code}.json | /rates/:code         | 201    |
      | /rates/*?base=EUR  | /rates/*?base=*      | 201    |
      | /rates/*?base      | /rates/*             | 201    |
      | /rates/*           | /rates/NOK.json      | 202    |
      | /rates/*           | /rates/{code}        | 202    |

  # Fails with: A mock answers with a status from 200 to 599
  @fails
  Scenario: A default whose status is none
    * the "rates" mock answers GET "/a" with 99 by default

  @passes
  Scenario: An answer is chosen by the call's JSON
    * the "rates" mock answers POST "/p" containing '{"sku": "a"}' with 201
    * the "rates" mock answers POST "/p" containing '{"sku": "b", "n": "@gt(0)"}' with 202:
      """
      {"for": "b"}
      """
    * I send a POST request to "{{ mocks.rates }}/p" with JSON body:
      """
      {"sku": "b", "n": 1}
      """
    * the JSON node "for" should be equal to "b"
    * I send a POST request to "{{ mocks.rates }}/p" with JSON body:
      """
      {"sku": "a"}
      """
    * the response code is 201

  @passes
  Scenario: An answer is chosen by the call's form, which has no types
    * the "rates" mock answers POST "/p" containing '{"amount": "6"}' with 402 by default
    * the "rates" mock answers POST "/p" containing '{"amount": 5, "items[0]": "a b", "tag": ["x"]}' with 201 by default
    * the "rates" mock answers POST "/p" with 200 by default
    * I send a POST request to "{{ mocks.rates }}/p" with form data:
      """
      amount=5
      items[0]=a+b
      tag=x
      """
    * the response code is 201

  # Fails with: The nearest answer is to POST /p containing {"n": 1}: The body differs: n expected 1, received "1"
  @fails
  Scenario: Types in JSON are strict
    * the "rates" mock answers POST "/q" with 200 by default
    * the "rates" mock answers POST "/p" containing '{"n": 1}' with 200
    * I send a POST request to "{{ mocks.rates }}/p" with JSON body:
      """
      {"n": "1"}
      """

  # Fails with: What follows "containing" is not valid JSON
  # Fails with: Did you mean
  # Fails with: was never asked for this answer to POST /p containing {"sku": "a"}
  @fails
  Scenario Outline: A condition that no call meets
    * the "rates" mock answers POST "/p" containing '<json>' with 200

    Examples:
      | json                            |
      | sku=a                           |
      | {"sku": "@variableTyp(string)"} |
      | {"sku": "a"}                    |

  @passes
  Scenario: A file is sent byte for byte, typed by its extension
    * the "rates" mock answers GET "/invoice" with 200 and the file "files/invoice.pdf"
    * the "rates" mock answers GET "/other" with 200 and the file "files/invoice.pdf" by default
    * I request "{{ mocks.rates }}/invoice"
    * the "Content-Type" response header is "application/pdf"
    * the "Content-Length" response header is "14"

  # Fails with: missing.pdf
  @fails
  Scenario: A file that is not there
    * the "rates" mock answers GET "/invoice" with 200 and the file "files/missing.pdf" by default

  @passes
  Scenario Outline: A doc string's media type types the answer
    * the "rates" mock answers GET "/a" with 200
      """<written>
      [1]
      """
    * I request "{{ mocks.rates }}/a"
    * the "Content-Type" response header is "<sent>"

    Examples:
      | written                  | sent                      |
      | xml                      | application/xml           |
      | csv                      | text/csv; charset=utf-8   |
      | text                     | text/plain; charset=utf-8 |
      | application/problem+json | application/problem+json  |
      | no-such-type             | application/json          |

  @passes
  Scenario: Headers go to the answer just given
    * the "rates" mock answers GET "/a" with 429
      """
      {}
      """
    * that answer has the header "Retry-After" equal to "3"
    * that answer has the header "Content-Type" equal to "application/problem+json"
    * the "rates" mock answers GET "/a" with 200
    * I request "{{ mocks.rates }}/a"
    * the "Retry-After" response header is "3"
    * the "Content-Type" response header is "application/problem+json"
    * I request "{{ mocks.rates }}/a"
    * the "Retry-After" response header does not exist

  # Fails with: No mock has been given an answer yet
  @fails
  Scenario: A header without an answer
    * that answer has the header "Retry-After" equal to "3"

  # Fails with: The mock drops GET /a, so this header would not be sent
  @fails
  Scenario: A header for a dropped call
    * the "rates" mock drops GET "/a"
    * that answer has the header "Retry-After" equal to "3"

  # Fails with: The nearest answer is to POST /rates/*: The method is GET, and not POST.
  # Fails with: The nearest answer is to GET /rate/*: The path is /rates/NOK, and not /rate/*.
  # Fails with: The query has base=EUR, and not base=USD.
  # Fails with: The query has no day.
  @fails
  Scenario Outline: A call that fits no answer shows the nearest
    * the "rates" mock answers DELETE "/users" with 204 by default
    * the "rates" mock answers <method> "<path>" with 200
    * the "rates" mock answers GET "/health" with 200 by default
    * I request "{{ mocks.rates }}/rates/NOK?base=EUR"

    Examples:
      | method | path              |
      | POST   | /rates/*          |
      | GET    | /rate/*           |
      | GET    | /rates/*?base=USD |
      | GET    | /rates/*?day      |
