Feature: Checks beyond the originals

  @passes
  Scenario: Keys that are not there are not exposed
    When I send a POST request to "/reply" with body:
      """
      {"lines": [{"sku": "k1", "state": "open", "n": 1}, {"sku": "k2", "state": "open", "n": 2}], "owner": {"salt": "x"}}
      """
    Then the response should not expose "password, hash"

  # Fails with: Expected the response body not to expose password, salt, but it does in 1 place: owner.salt
  @fails
  Scenario: A key is found at any depth
    When I send a POST request to "/reply" with body:
      """
      {"lines": [{"sku": "k1", "state": "open", "n": 1}, {"sku": "k2", "state": "open", "n": 2}], "owner": {"salt": "x"}}
      """
    Then the response should not expose "password, salt"

  # Fails with: Name at least one key to look for
  @fails
  Scenario: An empty list of keys checks nothing
    When I send a POST request to "/reply" with body:
      """
      {"lines": [{"sku": "k1", "state": "open", "n": 1}, {"sku": "k2", "state": "open", "n": 2}], "owner": {"salt": "x"}}
      """
    Then the response should not expose ""

  @passes
  Scenario: The opposite of contains
    When I send a POST request to "/reply" with body:
      """
      {"lines": [{"sku": "k1", "state": "open", "n": 1}, {"sku": "k2", "state": "open", "n": 2}], "owner": {"salt": "x"}}
      """
    Then the response body does not contain JSON:
      """
      {"lines": [{"sku": "k3"}]}
      """

  # Fails with: Expected the response body not to contain {"lines":[{"sku":"k2"}]}, but it does
  @fails
  Scenario: What is there fails the opposite of contains
    When I send a POST request to "/reply" with body:
      """
      {"lines": [{"sku": "k1", "state": "open", "n": 1}, {"sku": "k2", "state": "open", "n": 2}], "owner": {"salt": "x"}}
      """
    Then the response body does not contain JSON:
      """
      {"lines": [{"sku": "k2"}]}
      """

  # Fails with: The pattern "oops" is invalid: it needs delimiters, as in /oops/
  @fails
  Scenario: A broken matcher fails the opposite of contains too
    When I send a POST request to "/reply" with body:
      """
      {"lines": [{"sku": "k1", "state": "open", "n": 1}, {"sku": "k2", "state": "open", "n": 2}], "owner": {"salt": "x"}}
      """
    Then the response body does not contain JSON:
      """
      {"lines": "@regExp(oops)"}
      """

  @passes
  Scenario: A superset may have more at every depth
    When I send a POST request to "/reply" with body:
      """
      {"lines": [{"sku": "k1", "state": "open", "n": 1}, {"sku": "k2", "state": "open", "n": 2}], "owner": {"salt": "x"}}
      """
    Then the JSON should be a superset of:
      """
      {"lines": [{"sku": "k1"}, {"n": 2}]}
      """

  # Fails with: lines[0].sku expected "k2", received "k1"
  @fails
  Scenario: A superset's lists compare by position
    When I send a POST request to "/reply" with body:
      """
      {"lines": [{"sku": "k1", "state": "open", "n": 1}, {"sku": "k2", "state": "open", "n": 2}], "owner": {"salt": "x"}}
      """
    Then the JSON should be a superset of:
      """
      {"lines": [{"sku": "k2"}]}
      """

  # Fails with: lines[0].n expected "1", received 1
  @fails
  Scenario: A superset's types are strict
    When I send a POST request to "/reply" with body:
      """
      {"lines": [{"sku": "k1", "state": "open", "n": 1}, {"sku": "k2", "state": "open", "n": 2}], "owner": {"salt": "x"}}
      """
    Then the JSON should be a superset of:
      """
      {"lines": [{"n": "1"}]}
      """

  @passes
  Scenario: Every selected node is compared
    When I send a POST request to "/reply" with body:
      """
      {"lines": [{"sku": "k1", "state": "open", "n": 1}, {"sku": "k2", "state": "open", "n": 2}], "owner": {"salt": "x"}}
      """
    Then every JSON node "$.lines[*].state" should be equal to "open"
    And every JSON node "$..sku" should match "/^k\d$/"

  # Fails with: lines[1].sku expected to equal "k1", but it is "k2"
  @fails
  Scenario: One node that differs is enough
    When I send a POST request to "/reply" with body:
      """
      {"lines": [{"sku": "k1", "state": "open", "n": 1}, {"sku": "k2", "state": "open", "n": 2}], "owner": {"salt": "x"}}
      """
    Then every JSON node "$.lines[*].sku" should be equal to "k1"

  # Fails with: lines[1].sku expected to match /1/, but it is "k2"
  @fails
  Scenario: One node that does not match is enough
    When I send a POST request to "/reply" with body:
      """
      {"lines": [{"sku": "k1", "state": "open", "n": 1}, {"sku": "k2", "state": "open", "n": 2}], "owner": {"salt": "x"}}
      """
    Then every JSON node "$..sku" should match "/1/"

  # Fails with: The JSONPath "$.rows[*]" selects nothing
  @fails
  Scenario: A JSONPath that selects nothing fails
    When I send a POST request to "/reply" with body:
      """
      {"lines": [{"sku": "k1", "state": "open", "n": 1}, {"sku": "k2", "state": "open", "n": 2}], "owner": {"salt": "x"}}
      """
    Then every JSON node "$.rows[*]" should be equal to "open"

  @passes
  Scenario: JSONPath works wherever a node is named
    When I send a POST request to "/reply" with body:
      """
      {"lines": [{"sku": "k1", "state": "open", "n": 1}, {"sku": "k2", "state": "open", "n": 2}], "owner": {"salt": "x"}}
      """
    Then the JSON node "$.lines[?@.n == 2].sku" should be equal to "k2"
    And the JSON node "$.lines[?@.n == 3]" should not exist
    And I remember JSON node "$['lines'][-1].sku" as "last"
    And the JSON node "lines[1].sku" should be equal to "{{ last }}"

  # Fails with: The JSONPath "$.lines[*].state" selects 2 nodes, and must select exactly one
  @fails
  Scenario: There it must select exactly one node
    When I send a POST request to "/reply" with body:
      """
      {"lines": [{"sku": "k1", "state": "open", "n": 1}, {"sku": "k2", "state": "open", "n": 2}], "owner": {"salt": "x"}}
      """
    Then the JSON node "$.lines[*].state" should be equal to "open"

  # Fails with: "$.lines[" is not a valid JSONPath: Expected "'", "*", "-", "0", ":", "?", "\"", [1-9], or [\t-\n\r ] but end
  @fails
  Scenario: A malformed JSONPath fails the negative step
    When I send a POST request to "/reply" with body:
      """
      {"lines": [{"sku": "k1", "state": "open", "n": 1}, {"sku": "k2", "state": "open", "n": 2}], "owner": {"salt": "x"}}
      """
    Then the JSON node "$.lines[" should not exist

  @passes
  Scenario: A response time below the limit
    When I request "/echo"
    Then the response time should be below 600000 ms

  # Fails with: Expected the response time to be below
  @fails
  Scenario: No response takes no time
    When I request "/echo"
    Then the response time should be below 0 ms

  @passes
  Scenario: Within passes at once if the assertion holds
    When I request "/echo"
    Then within 5 seconds, the response body contains JSON:
      """
      {"method": "GET"}
      """

  # Fails with: Expected the status to be 404, but it is 200 OK
  @fails
  Scenario: Within fails when the time is up
    When I request "/echo"
    Then within 0.1 seconds, the response code is 404

  # Fails with: "within" takes an assertion, and this sentence prepares or sends a request
  @fails
  Scenario: Within takes no sending sentence
    When I request "/echo"
    Then within 1 second, I request "/echo"

  @passes
  Scenario: Afterwards leaves the latest response alone
    When I request "/reply?status=201"
    And afterwards I request "/reply?status=204"
    Then the response code is 201

  # Fails with: A clean-up failed: Expected the status to be 404, but it is 200 OK
  @fails
  Scenario: A clean-up that fails fails its scenario
    When I request "/echo"
    And afterwards the response code is 404

  # Fails with: @variableType does not know the type "text"
  @fails
  Scenario: A broken matcher fails even where the comparison would not reach it
    When I request "/echo"
    Then the response body does not contain JSON:
      """
      {"absent": "@variableType(text)"}
      """

  @passes
  Scenario: A top-level key with a dot is found behind root too
    When I send a POST request to "/reply" with body:
      """
      {"app.version": 3}
      """
    Then the JSON node "root.app.version" should be equal to 3
