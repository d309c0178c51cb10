Feature: JSON values in the strict dialect

  Background:
    * I send a POST request to "reply" with body:
      """
      {"ok": true, "none": null, "price": 10.00, "rate": 0.10000000000000001, "total": "5", "name": "Zoë", "line": "up\n", "roles": ["admin", "user"], "rows": [{"n": 1, "m": 2}, {"n": 1}], "empty": {}, "ids[0]": 7}
      """

  @passes
  Scenario: Scalars equal what they spell
    * the JSON node "none" should be equal to "null"
    * the JSON node "price" should be equal to "1e1"
    * the JSON node "total" should be equal to 5
    * the JSON node "ok" should not be equal to "1"
    * the JSON node "name" should not be equal to "zoë"

  # Fails with: to equal "1", but it is true
  @fails
  Scenario: true is not 1
    * the JSON node "ok" should be equal to "1"

  # Fails with: to equal "", but it is null
  @fails
  Scenario: null is not empty
    * the JSON node "none" should be equal to ""

  # Fails with: to equal "5.0", but it is "5"
  @fails
  Scenario: A numeric string is no number
    * the JSON node "total" should be equal to "5.0"

  # Fails with: but it is 0.10000000000000001
  @fails
  Scenario: Decimals are exact
    * the JSON node "rate" should be equal to 0.1

  # Fails with: to be the number 0.1
  @fails
  Scenario: They are also for the number sentence
    * the JSON node "rate" should be equal to the number 0.1

  @passes
  Scenario: A scalar is read as it is written
    * the JSON node "ok" should match "/^true$/"
    * the JSON node "price" should contain "10.00"
    * the JSON node "name" should not contain "ZOË"

  # Fails with: to match /^1$/
  @fails
  Scenario: true is not read as 1
    * the JSON node "ok" should match "/^1$/"

  # Fails with: a string, a number or a boolean, but it is null
  @fails
  Scenario: null is no string
    * the JSON node "none" should not contain "x"

  # Fails with: to be a list or an object, but it is null
  @fails
  Scenario: null has no elements
    * the JSON node "none" should have 0 elements

  @passes
  Scenario: Patterns work on characters
    * the JSON node "name" should match "/^.{3}$/"
    * the JSON node "name" should match "/^ZOË$/i"
    * the response body contains JSON:
      """
      {"name": "@regExp(/^Zo.$/)"}
      """

  # Fails with: to match /^up$/
  @fails
  Scenario: A dollar is the very end
    * the JSON node "line" should match "/^up$/"

  # Fails with: it needs delimiters, as in /^up$/
  @fails
  Scenario: A pattern needs delimiters
    * the JSON node "name" should match "^up$"

  # Fails with: it needs delimiters, as in /[0-9]/
  @fails
  Scenario: Brackets are no delimiters
    * the JSON node "total" should match "[0-9]"

  # Fails with: expected to equal "yes", but it is true
  @fails
  Scenario: A table has the same equality
    * the JSON nodes should be equal to:
      | ok | yes |

  # Fails with: expected to contain "zo"
  @fails
  Scenario: A table respects case
    * the JSON nodes should contain:
      | name | zo |

  # Fails with: expected to equal "01"
  @fails
  Scenario: Every node has the same equality
    * every JSON node "$.rows[*].n" should be equal to "01"

  @passes
  Scenario: Items find their own in any order
    * the response body contains JSON:
      """
      {"rows": [{"n": 1}, {"n": 1, "m": 2}], "roles": ["@regExp(/^u/)", "admin"], "empty": {}}
      """

  @passes
  Scenario: An index key names an item, unless it is a key itself
    * the response body contains JSON:
      """
      {"roles[1]": "user", "ids[0]": 7}
      """

  # Fails with: each expected item needs its own
  @fails
  Scenario: One item cannot serve twice
    * the response body contains JSON:
      """
      {"rows": [{"m": 2}, {"n": 1, "m": 2}]}
      """

  # Fails with: expected [], received {}
  @fails
  Scenario: An empty object is not an empty list
    * the response body contains JSON:
      """
      {"empty": []}
      """

  # Fails with: expected {}, received {"n":1}
  @fails
  Scenario: An empty object matches only an empty one
    * the response body contains:
      """
      {"rows[1]": {}}
      """

  @passes
  Scenario: The three sentences have one rule
    * the response body contains JSON:
      """
      {"rows": [{"m": "@gt(1)"}], "price": 10, "name": "<re>/^Z/</re>"}
      """
    * the response body contains:
      """
      {"rows": [{"m": "@gt(1)"}], "price": 10, "name": "<re>/^Z/</re>"}
      """
    * the response should contain json:
      """
      {"rows": [{"m": "@gt(1)"}], "price": 10, "name": "<re>/^Z/</re>"}
      """

  # Fails with: expected @gt(1), received "5"
  @fails
  Scenario: A numeric string is not greater
    * the response body contains JSON:
      """
      {"total": "@gt(1)"}
      """

  # Fails with: Did you mean @regExp(/Z/)?
  @fails
  Scenario: A misspelt matcher
    * the response body contains JSON:
      """
      {"name": "@regexp(/Z/)"}
      """

  @passes
  Scenario: The negation has the same rule
    * the response body does not contain JSON:
      """
      {"roles": []}
      """
    * the response body does not contain JSON:
      """
      {"roles": ["user", "user"]}
      """

  # Fails with: not to contain
  @fails
  Scenario: One unwanted item is enough
    * the response body does not contain JSON:
      """
      {"roles": ["@regExp(/adm/)"]}
      """

  # Fails with: expected [], received ["admin","user"]
  @fails
  Scenario: An empty list in a superset is empty
    * the JSON should be a superset of:
      """
      {"roles": []}
      """
