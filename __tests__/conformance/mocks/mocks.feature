Feature: Mocks, called here by the scenario itself

  @passes
  Scenario: A body that is JSON is typed as that
    * the "rates" mock answers GET "/rates/*" with 200
      """
      {"rate": 11}
      """
    * I request "{{ mocks.rates }}/rates/NOK?x=1"
    * the "Content-Type" response header is "application/json"
    * the JSON node "rate" should be equal to 11
    * the "rates" mock should have received GET "/rates/NOK"
    * the "rates" mock should have received GET "/rates/*?x=1" 1 time
    * the "rates" mock should not have received GET "/rates/NOK?x=2"
    * the "rates" mock should not have received GET "/*"
    * the "rates" mock should not have received POST "/rates/NOK"
    * the "hooks" mock should not have received GET "/rates/NOK"

  @passes
  Scenario: Answers come in turn, and the last one stays
    * the "rates" mock answers GET "/a" with 503
    * the "rates" mock answers GET "/a" with 200
      """
      plain words
      """
    * I request "{{ mocks.rates }}/a"
    * the response code is 503
    * I request "{{ mocks.rates }}/a"
    * I request "{{ mocks.rates }}/a"
    * the "Content-Type" response header matches "#^text/plain#"
    * the "rates" mock should have received GET "/a" 3 times

  @passes
  Scenario: Calls do not outlive their scenario
    * the "rates" mock should have received GET "/a" 0 times

  @passes
  Scenario: A path is compared decoded
    * the "rates" mock answers GET "/a b/é?q=x y" with 200
    * I request "{{ mocks.rates }}/a%20b/%C3%A9?z=1&q=x+y"

  @passes
  Scenario: A late answer
    * the "rates" mock answers GET "/a" with 201 after 0.05 seconds
    * I request "{{ mocks.rates }}/a"
    * the response code is 201

  @passes
  Scenario: A dropped call is tried again by "within"
    * the "rates" mock answers GET "/a" with 202
    * the "rates" mock drops GET "/a"
    * the "rates" mock answers GET "/a" with 200
    * I request "{{ mocks.rates }}/a"
    * within 30 seconds, the response code is 200
    * the "rates" mock should have received GET "/a" 3 times

  @passes
  Scenario: A webhook's header and body
    * the "hooks" mock answers POST "/paid" with 204
    * the "X-Signature" request header is "abc"
    * I send a POST request to "{{ mocks.hooks }}/paid?try=1" with JSON body:
      """
      {"id": 7, "tags": ["a", "b"]}
      """
    * within 30 seconds, the "hooks" mock should have received POST "/paid"
    * the "hooks" mock should have received POST "/paid" with the header "x-signature" equal to "abc"
    * the "hooks" mock should have received POST "/paid" with JSON:
      """
      {"id": "@gt(0)", "tags": ["b"]}
      """

  # Fails with: The mock "rates" was never asked for this answer to GET /rates/*
  @fails
  Scenario: An answer that is never asked for
    * the "rates" mock answers GET "/rates/*" with 200

  # Fails with: was never asked for this answer to GET /rates/*
  @fails
  Scenario: A second answer that is never asked for
    * the "rates" mock answers GET "/rates/*" with 200
    * I request "{{ mocks.rates }}/rates/NOK"
    * the "rates" mock answers GET "/rates/*" with 500 after 1 second

  # Fails with: was never asked for this answer to GET /a
  @fails
  Scenario: A drop that is never asked for
    * the "rates" mock drops GET "/a"

  # Fails with: The "mocks" option has no "rate". Did you mean "rates"?
  @fails
  Scenario: A mock that is not configured
    * the "rate" mock should not have received GET "/a"

  # Fails with: "POTS" is not an HTTP method. Did you mean
  @fails
  Scenario: A method that does not exist
    * the "rates" mock should not have received POTS "/a"

  # Fails with: * must be a whole segment
  @fails
  Scenario: A star inside a segment
    * the "rates" mock should not have received GET "/files/*.png"

  # Fails with: with no origin or fragment
  @fails
  Scenario: A whole URL
    * the "rates" mock should not have received GET "{{ mocks.rates }}/a"

  # Fails with: A mock answers with a status from 200 to 599
  @fails
  Scenario: A status that is none
    * the "rates" mock answers GET "/a" with 20

  # Fails with: A 204 response has no body
  @fails
  Scenario: A body that could not be sent
    * the "rates" mock answers GET "/a" with 204
      """
      {}
      """

  # Fails with: Expected the mock "rates" to have received GET /a, but it has not
  @fails
  Scenario: A call that did not come
    * the "rates" mock should have received GET "/a"

  # Fails with: Expected the mock "hooks" not to have received POST /paid, but it has 1 time
  @fails
  Scenario: A call that came
    * the "hooks" mock answers POST "/paid" with 204
    * the "X-Signature" request header is "abc"
    * I send a POST request to "{{ mocks.hooks }}/paid?try=1" with JSON body:
      """
      {"id": 7, "tags": ["a", "b"]}
      """
    * the "hooks" mock should not have received POST "/paid"

  # Fails with: to have received POST /paid 2 times, but it has 1 time
  @fails
  Scenario: Too few calls
    * the "hooks" mock answers POST "/paid" with 204
    * the "X-Signature" request header is "abc"
    * I send a POST request to "{{ mocks.hooks }}/paid?try=1" with JSON body:
      """
      {"id": 7, "tags": ["a", "b"]}
      """
    * the "hooks" mock should have received POST "/paid" 2 times

  # Fails with: Expected the X-Signature header to be "ABC", but it is "abc"
  @fails
  Scenario: Another header
    * the "hooks" mock answers POST "/paid" with 204
    * the "X-Signature" request header is "abc"
    * I send a POST request to "{{ mocks.hooks }}/paid?try=1" with JSON body:
      """
      {"id": 7, "tags": ["a", "b"]}
      """
    * the "hooks" mock should have received POST "/paid" with the header "X-Signature" equal to "ABC"

  # Fails with: The X-Other header is missing
  @fails
  Scenario: A missing header is not an empty one
    * the "hooks" mock answers POST "/paid" with 204
    * the "X-Signature" request header is "abc"
    * I send a POST request to "{{ mocks.hooks }}/paid?try=1" with JSON body:
      """
      {"id": 7, "tags": ["a", "b"]}
      """
    * the "hooks" mock should have received POST "/paid" with the header "X-Other" equal to ""

  # Fails with: id expected "7", received 7
  @fails
  Scenario: Another body
    * the "hooks" mock answers POST "/paid" with 204
    * the "X-Signature" request header is "abc"
    * I send a POST request to "{{ mocks.hooks }}/paid?try=1" with JSON body:
      """
      {"id": 7, "tags": ["a", "b"]}
      """
    * the "hooks" mock should have received POST "/paid" with JSON:
      """
      {"id": "7"}
      """

  # Fails with: The last time: Expected the mock "hooks" to have received POST /paid 2 times, but it has 1 time
  @fails
  Scenario: Waiting sends nothing
    * the "hooks" mock answers POST "/paid" with 204
    * the "X-Signature" request header is "abc"
    * I send a POST request to "{{ mocks.hooks }}/paid?try=1" with JSON body:
      """
      {"id": 7, "tags": ["a", "b"]}
      """
    * within 0.2 seconds, the "hooks" mock should have received POST "/paid" 2 times
