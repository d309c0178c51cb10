Feature: Order, counts and files

  Background:
    * I send a POST request to "reply" with body:
      """
      {"price": 10.00, "total": "5", "at": "2031-04-09T10:00:00.000001+02:00", "up": [2, 10, 10], "down": ["b", "a"], "rows": [{"n": 2, "by": {"name": "b"}}, {"n": 10, "by": {"name": "a"}}]}
      """

  @passes
  Scenario: Values that differ
    * the JSON node "price" should not be equal to 11

  # Fails with: not to equal "10"
  @fails
  Scenario: A value that does not
    * the JSON node "price" should not be equal to 10

  # Fails with: to be a string or another scalar
  @fails
  Scenario: A list would differ from every string
    * the JSON node "up" should not be equal to "[]"

  @passes
  Scenario: Numbers and instants
    * the JSON node "price" should be greater than 9.99999999999999999999
    * the JSON node "price" should be less than "10.5"
    * the JSON node "at" should be greater than "2031-04-09"
    * the JSON node "at" should be less than "2031-04-09T08:00:00.000002Z"

  # Fails with: to be greater than 10
  @fails
  Scenario: Greater
    * the JSON node "price" should be greater than 10

  # Fails with: to be less than 2031-04-09T07:00:00Z
  @fails
  Scenario: Less
    * the JSON node "at" should be less than "2031-04-09T07:00:00Z"

  # Fails with: to be a number, but it is a string
  @fails
  Scenario: A string is no number
    * the JSON node "total" should be greater than 1

  @passes
  Scenario: Sorted lists
    * the JSON node "up" should be sorted
    * the JSON node "down" should be sorted descending
    * the JSON node "rows" should be sorted by "n"
    * the JSON node "rows" should be sorted by "by.name" descending

  # Fails with: "b" at [0] comes before "a"
  @fails
  Scenario: Ascending
    * the JSON node "down" should be sorted

  # Fails with: 2 at [0] comes before 10
  @fails
  Scenario: Descending
    * the JSON node "up" should be sorted descending

  # Fails with: "b" at [0] comes before "a"
  @fails
  Scenario: Ascending by a key
    * the JSON node "rows" should be sorted by "by.name"

  # Fails with: 2 at [0] comes before 10
  @fails
  Scenario: Descending by a key
    * the JSON node "rows" should be sorted by "n" descending

  # Fails with: [0] has no such key
  @fails
  Scenario: A key that is missing
    * the JSON node "rows" should be sorted by "m"

  @passes
  Scenario: The whole body as the list
    * I request "reply?body=[1,2]"
    * the JSON node "$" should be sorted
    * the JSON node "root" should have 2 elements

  @passes
  Scenario: The same items
    * the JSON node "up" should have exactly these items:
      """
      [10.0, 2, 10]
      """

  # Fails with: not expected, received 10
  @fails
  Scenario: An item too seldom
    * the JSON node "up" should have exactly these items:
      """
      [2, 10]
      """

  @passes
  Scenario: A count
    * the JSONPath "$..n" should select 2 nodes
    * the JSONPath "$.rows[?@.n > 10]" should select 0 nodes

  # Fails with: but it selects 2: rows[0].n, rows[1].n
  @fails
  Scenario: Another count
    * the JSONPath "$..n" should select 1 node

  @passes
  Scenario: The same bytes
    * I send "files/whole.xsd" to "reply" using HTTP POST
    * the response body should be equal to the file "files/whole.xsd"

  # Fails with: they differ at byte 1
  @fails
  Scenario: Other bytes
    * the response body should be equal to the file "files/whole.xsd"

  # Fails with: there is no such file
  @fails
  Scenario: No file
    * the response body should be equal to the file "files/nowhere"
