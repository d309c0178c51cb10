Feature: Large integers are exact in every comparing step

  @passes
  Scenario: The same integer
    When I send a POST request to "/reply" with body:
      """
      {"id": 9007199254740993, "ids": [9007199254740993]}
      """
    Then the response body contains:
      """
      {"id": 9007199254740993}
      """
    Then the response body contains:
      """
      {"ids": [9007199254740993]}
      """
    Then the response body contains JSON:
      """
      {"ids": [9007199254740993]}
      """
    Then the response should contain json:
      """
      {"id": 9007199254740993}
      """
    Then the JSON should be a superset of:
      """
      {"id": 9007199254740993}
      """
    Then the JSON should be equal to:
      """
      {"id": 9007199254740993, "ids": [9007199254740993]}
      """
    Then the JSON node "id" should be equal to 9007199254740993
    Then the JSON node "id" should be equal to the number 9007199254740993
    Then the JSON nodes should be equal to:
      | id | 9007199254740993 |
    Then every JSON node "$.ids[*]" should be equal to 9007199254740993
    Then the JSON should be valid according to this schema:
      """
      {"properties": {"id": {"enum": [9007199254740993]}}}
      """
    Then the JSON should be valid according to this schema:
      """
      {"properties": {"id": {"maximum": 9007199254740993}}}
      """

  # Fails with: id expected 9007199254740992, received 9007199254740993
  @fails
  Scenario: Its neighbour: the response body contains:
    When I send a POST request to "/reply" with body:
      """
      {"id": 9007199254740993, "ids": [9007199254740993]}
      """
    Then the response body contains:
      """
      {"id": 9007199254740992}
      """

  # Fails with: ids no item matches 9007199254740992 in [9007199254740993]
  @fails
  Scenario: Its neighbour: the response body contains:
    When I send a POST request to "/reply" with body:
      """
      {"id": 9007199254740993, "ids": [9007199254740993]}
      """
    Then the response body contains:
      """
      {"ids": [9007199254740992]}
      """

  # Fails with: ids no item matches 9007199254740992 in [9007199254740993]
  @fails
  Scenario: Its neighbour: the response body contains JSON:
    When I send a POST request to "/reply" with body:
      """
      {"id": 9007199254740993, "ids": [9007199254740993]}
      """
    Then the response body contains JSON:
      """
      {"ids": [9007199254740992]}
      """

  # Fails with: id expected 9007199254740992, received 9007199254740993
  @fails
  Scenario: Its neighbour: the response should contain json:
    When I send a POST request to "/reply" with body:
      """
      {"id": 9007199254740993, "ids": [9007199254740993]}
      """
    Then the response should contain json:
      """
      {"id": 9007199254740992}
      """

  # Fails with: id expected 9007199254740992, received 9007199254740993
  @fails
  Scenario: Its neighbour: the JSON should be a superset of:
    When I send a POST request to "/reply" with body:
      """
      {"id": 9007199254740993, "ids": [9007199254740993]}
      """
    Then the JSON should be a superset of:
      """
      {"id": 9007199254740992}
      """

  # Fails with: id expected 9007199254740992, received 9007199254740993
  @fails
  Scenario: Its neighbour: the JSON should be equal to:
    When I send a POST request to "/reply" with body:
      """
      {"id": 9007199254740993, "ids": [9007199254740993]}
      """
    Then the JSON should be equal to:
      """
      {"id": 9007199254740992, "ids": [9007199254740992]}
      """

  # Fails with: Expected the JSON node "id" to equal "9007199254740992", but it is 9007199254740993
  @fails
  Scenario: Its neighbour: the JSON node "id" should be equal to …
    When I send a POST request to "/reply" with body:
      """
      {"id": 9007199254740993, "ids": [9007199254740993]}
      """
    Then the JSON node "id" should be equal to 9007199254740992

  # Fails with: Expected the JSON node "id" to be the number 9007199254740992, but it is 9007199254740993
  @fails
  Scenario: Its neighbour: the JSON node "id" should be equal to the number …
    When I send a POST request to "/reply" with body:
      """
      {"id": 9007199254740993, "ids": [9007199254740993]}
      """
    Then the JSON node "id" should be equal to the number 9007199254740992

  # Fails with: id expected to equal "9007199254740992", but it is 9007199254740993
  @fails
  Scenario: Its neighbour: the JSON nodes should be equal to:
    When I send a POST request to "/reply" with body:
      """
      {"id": 9007199254740993, "ids": [9007199254740993]}
      """
    Then the JSON nodes should be equal to:
      | id | 9007199254740992 |

  # Fails with: ids[0] expected to equal "9007199254740992", but it is 9007199254740993
  @fails
  Scenario: Its neighbour: every JSON node "$.ids[*]" should be equal to …
    When I send a POST request to "/reply" with body:
      """
      {"id": 9007199254740993, "ids": [9007199254740993]}
      """
    Then every JSON node "$.ids[*]" should be equal to 9007199254740992

  # Fails with: id expected 9007199254740992, received 9007199254740993
  @fails
  Scenario: Its neighbour: the JSON should be valid according to this schema:
    When I send a POST request to "/reply" with body:
      """
      {"id": 9007199254740993, "ids": [9007199254740993]}
      """
    Then the JSON should be valid according to this schema:
      """
      {"properties": {"id": {"enum": [9007199254740992]}}}
      """

  # Fails with: id expected at most 9007199254740992, received 9007199254740993
  @fails
  Scenario: Its neighbour: the JSON should be valid according to this schema:
    When I send a POST request to "/reply" with body:
      """
      {"id": 9007199254740993, "ids": [9007199254740993]}
      """
    Then the JSON should be valid according to this schema:
      """
      {"properties": {"id": {"maximum": 9007199254740992}}}
      """
