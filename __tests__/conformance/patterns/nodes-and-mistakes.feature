Feature: Patterns for one node, and malformed patterns

  Background:
    * I send a POST request to "reply" with body:
      """
      {"id": 7, "rows": [{"n": 1}, {"n": 2}]}
      """

  @passes
  Scenario: A node
    * the JSON node "rows" should match the pattern:
      """
      [{"n": @integer@}, @array_previous_repeat@]
      """
    * the JSON node "id" should match the pattern:
      """
      @integer@.greaterThan(1)
      """

  # Fails with: [1].n   expected 1, received 2
  @fails
  Scenario: A node that differs
    * the JSON node "rows" should match the pattern:
      """
      [{"n": 1}, @array_previous@]
      """

  # Fails with: to exist, but it is missing
  @fails
  Scenario: A missing node
    * the JSON node "absent" should match the pattern:
      """
      "@*@"
      """

  # Fails with: differs in 3 places
  @fails
  Scenario: Every difference is listed
    * the JSON should match:
      """
      {"id": "@string@", "name": "@string@"}
      """

  # Fails with: Did you mean "@integer@"?
  @fails
  Scenario: An unknown type
    * the JSON should match:
      """
      {"id": "@integr@||@*@", "@*@": "@*@"}
      """

  # Fails with: expr() is not supported
  @fails
  Scenario: An expression
    * the JSON should match:
      """
      {"id": "expr(value > 1)", "@*@": "@*@"}
      """

  # Fails with: expected "," or ")"
  @fails
  Scenario: An open bracket
    * the JSON should match:
      """
      {"id": "@integer@.greaterThan(1", "@*@": "@*@"}
      """

  # Fails with: must be the last item
  @fails
  Scenario: More items in the middle
    * the JSON node "rows" should match the pattern:
      """
      [@...@, {"n": 2}]
      """
