Feature: Helper scenarios

  @helper
  Scenario: Visit
    * I request "/{{ page }}"
    * I remember JSON node "url" as "visited"

  @helper
  Scenario: Visit twice
    * I run the scenario "Visit"
    * I run the scenario "Visit"

  @helper
  Scenario: Expect a teapot
    * the response code is 418

  @helper
  Scenario: Ping
    * I run the scenario "Pong"

  @helper
  Scenario: Pong
    * I run the scenario "Ping"

  @helper
  Scenario: Twin
    * I request "/a"

  @helper
  Scenario: Twin
    * I request "/b"

  @passes
  Scenario: A helper shares the scenario's variables and response
    * I run the scenario "Visit twice"
      | page | home |
    * the JSON node "url" should be equal to "{{ visited }}"
    * the JSON node "url" should be equal to "/api/home"

  @passes
  Scenario: A helper of another file runs without its Background, and finds its neighbours
    * I run the scenario "Start" from "helpers/other.feature"
    * the JSON node "url" should be equal to "/api/neighbour"
    * the JSON node "hasHeader.x-test" should be false

  # Fails with: Expected the status to be 418
  @fails
  Scenario: A step of a helper fails its caller
    * I request "/a"
    * I run the scenario "Expect a teapot"

  # Fails with: has no scenario "Visti". Did you mean "Visit"?
  @fails
  Scenario: A title that no scenario has
    * I run the scenario "Visti"

  # Fails with: has several scenarios or example rows "Twin"
  @fails
  Scenario: A title that two scenarios have
    * I run the scenario "Twin"

  # Fails with: These scenarios run each other in a circle: "Ping" → "Pong" → "Ping"
  @fails
  Scenario: A circle
    * I run the scenario "Ping"

  # Fails with: in a circle: "Itself" → "Itself"
  @fails
  Scenario: Itself
    * I run the scenario "Itself"

  # Fails with: Cannot read helpers/none.feature: there is no such file
  @fails
  Scenario: A file that is not there
    * I run the scenario "Start" from "helpers/none.feature"

  @helper
  Scenario: Search
    When I send a GET request to "/books?title={{ title|default('any') }}&from={{ page1|default(1) }}"

  @helper
  Scenario: Search through another helper
    When I run the scenario "Search"

  # Fails with: The table sets "titel", which the scenario does not use. Did you mean "title"?
  @fails
  Scenario Outline: A misspelt name in the table of "<helper>"
    When I run the scenario "<helper>"
      | titel | Emma |

    Examples:
      | helper                        |
      | Search                        |
      | Search through another helper |

  @passes
  Scenario: A table may set names that the helper does not use
    When I run the scenario "Search"
      | title  | Emma |
      | titles | many |
      | page2  | 2    |
      | author | Jane |
    Then the JSON node "url" should be equal to "/api/books?title=Emma&from=1"
