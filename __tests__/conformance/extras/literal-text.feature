Feature: Text is text, and keys are data

  # Fails with: Expected the JSON node "a" not to exist, but it is null
  @fails
  Scenario: A null node exists
    When I send a POST request to "/reply" with body:
      """
      {"a": null}
      """
    Then the JSON node "a" should not exist

  @passes
  Scenario: Brackets in a node's text are no pattern
    When I send a POST request to "/reply" with body:
      """
      {"a": "Item [7] gone"}
      """
    Then the JSON node "a" should be equal to "Item [7] gone"
    And the JSON node "a" should contain "Item [7] gone"
    And the response should contain "Item [7] gone"

  @passes
  Scenario: A question mark in a header is no pattern
    When I request "/reply?header=Link:/a%3Fb=1"
    Then the header "Link" should be equal to "/a?b=1"
    And the header "Link" should contain "/a?b=1"
    And the "Link" response header is "/a?b=1"

  # Fails with: Expected the JSON node "a" to contain "a.c" (in any case), but it is "abc"
  @fails
  Scenario: A dot in a node's text is no pattern
    When I send a POST request to "/reply" with body:
      """
      {"a": "abc"}
      """
    Then the JSON node "a" should contain "a.c"

  # Fails with: Expected the X-A header to contain "a.c" (in any case), but it is "abc"
  @fails
  Scenario: A dot in a header is no pattern
    When I request "/reply?header=X-A:abc"
    Then the header "X-A" should contain "a.c"

  # Fails with: Expected the response body to contain "a.c" (in any case), but it is "abc"
  @fails
  Scenario: A dot in the body's text is no pattern
    When I send a POST request to "/reply" with body:
      """
      abc
      """
    Then the response should contain "a.c"

  # Fails with: (root) no item matches {"id":1,"n":"b"}
  @fails
  Scenario: The keys of an item are not gathered from several
    When I send a POST request to "/reply" with body:
      """
      [{"id": 1, "n": "a"}, {"id": 2, "n": "b"}]
      """
    Then the response body contains JSON:
      """
      [{"id": 1, "n": "b"}]
      """

  @passes
  Scenario: Malformed JSON and spelled numbers arrive as written
    Given I set header "Content-Type" with value "application/json"
    When I send a POST request to "/echo" with body:
      """
      {bad
      """
    Then the JSON node "body" should be equal to "{bad"
    When I request "/echo" using HTTP POST with JSON body:
      """
      [ 1.10 ]
      """
    Then the JSON node "body" should be equal to "[ 1.10 ]"

  @passes
  Scenario: A POST with no body has no Content-Type
    When I send a POST request to "/echo"
    Then the JSON node "hasHeader.content-type" should be false
    When I request "/echo" using HTTP PUT
    Then the JSON node "hasHeader.content-type" should be false

  @passes
  Scenario: __proto__ is a key like any other
    When I send a POST request to "/reply" with values:
      | __proto__ | a |
    Then the JSON node "__proto__" should be equal to "a"
    And I remember JSON node "root" as "__proto__"
    And the JSON node "__proto__" should be equal to "{{ __proto__.__proto__ }}"
    And the JSON node "constructor" should not exist
    And the JSON node "$.__proto__" should be equal to "a"

  # Fails with: __proto__ expected number, received "a"
  @fails
  Scenario: A schema sees __proto__
    When I send a POST request to "/reply" with body:
      """
      {"__proto__": "a"}
      """
    Then the JSON should be valid according to this schema:
      """
      {"properties": {"__proto__": {"type": "number"}}}
      """

  # Fails with: toString missing (is an empty object)
  @fails
  Scenario: A schema does not see inherited keys
    When I send a POST request to "/reply" with body:
      """
      {}
      """
    Then the JSON should be valid according to this schema:
      """
      {"required": ["toString"]}
      """

  # Fails with: Expected the JSON node "id" to equal "123456789012345678901234567891", but it is
  @fails
  Scenario: Long ids that differ in their last digit are different texts
    When I send a POST request to "/reply" with body:
      """
      {"id": "123456789012345678901234567890"}
      """
    Then the JSON node "id" should be equal to "123456789012345678901234567891"
