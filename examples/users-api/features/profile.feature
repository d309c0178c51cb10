Feature: Profiles

  Background:
    Given there are Users with the following details:
      | id | username | email              | password        |
      | 1  | ada      | ada@example.test   | analytical-1843 |
      | 2  | grace    | grace@example.test | compiler-1952   |
    And I am successfully logged in with username: "ada", and password: "analytical-1843"
    And I set header "Content-Type" with value "application/json"

  Scenario: A profile holds three fields and no more
    When I send a GET request to "/profile/1"
    Then the JSON should be equal to:
      """
      { "id": "1", "username": "ada", "email": "ada@example.test" }
      """

  Scenario: PUT replaces the profile
    When I send a PUT request to "/profile/1" with values:
      | username         | lovelace              |
      | email            | lovelace@example.test |
      | current_password | analytical-1843       |
    Then the response code should be 204
    When I follow the link in the Location response header
    Then the JSON nodes should be equal to:
      | username | lovelace              |
      | email    | lovelace@example.test |

  Scenario: PATCH changes one field and keeps the other
    When I send a PATCH request to "/profile/1" with values:
      | username         | lovelace        |
      | current_password | analytical-1843 |
    Then the response code should be 204
    And the "users" table should contain exactly:
      | id | username | email              |
      | 1  | lovelace | ada@example.test   |
      | 2  | grace    | grace@example.test |

  Scenario Outline: <method> refuses <fault>
    When I send a <method> request to "/profile/1" with values:
      | username         | <username>      |
      | current_password | analytical-1843 |
    Then the response code should be 400
    And the JSON node "message" should contain "<message>"

    Examples:
      | method | fault                    | username | message |
      | PUT    | a profile without email  | lovelace | email   |
      | PATCH  | a username that is taken | grace    | taken   |

  Scenario Outline: <method> <path> answers <status>
    When I send a <method> request to "<path>"
    Then the response code should be <status>

    Examples: Another user's profile
      | method | path       | status |
      | GET    | /profile/2 | 403    |
      | PUT    | /profile/2 | 403    |
      | PATCH  | /profile/2 | 403    |

    Examples: Profiles are not created or deleted here
      | method | path       | status |
      | POST   | /profile   | 405    |
      | DELETE | /profile/1 | 405    |
