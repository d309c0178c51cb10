Feature: Todos

  Background:
    Given I am logged in as "ada"

  @helper
  Scenario: Add a todo
    When I send a POST request to "/todos" with JSON body:
      """
      { "title": "{{ title }}" }
      """
    Then the response status code should be 201
    And I remember JSON node "id" as "id"
    And afterwards I send a DELETE request to "/todos/{{ id }}"

  Scenario: A todo belongs to its author
    Given I run the scenario "Add a todo"
      | title | Water the ferns |
    When I send a GET request to "/todos/{{ id }}"
    Then the JSON should be equal to:
      """
      { "id": {{ id }}, "title": "Water the ferns", "createdAt": "2031-04-09T10:00:00.000Z" }
      """
    And the same request should be refused for "grace"

  Scenario: Todos are listed by title
    Given I run the scenario "Add a todo"
      | title | Water the ferns |
    And I run the scenario "Add a todo"
      | title | Buy soil |
    When I send a GET request to "/todos"
    Then the JSON node "root" should have 2 elements
    And the JSON node "root" should be sorted by "title"

  Scenario: A deleted todo is gone
    Given I run the scenario "Add a todo"
      | title | Buy soil |
    When I send a DELETE request to "/todos/{{ id }}"
    Then the response status code should be 204
    When I send a GET request to "/todos/{{ id }}"
    Then the response status code should be 404

  Scenario: A todo needs a title
    When I send a POST request to "/todos" with JSON body:
      """
      { "title": "" }
      """
    Then the response status code should be 400
    And the JSON node "message[0]" should contain "title"
