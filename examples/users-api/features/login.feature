Feature: Logging in

  Background:
    Given there are Users with the following details:
      | id  | username | email            | password        |
      | ada | ada      | ada@example.test | analytical-1843 |

  Scenario: The right password gives a token that opens the user's data
    When I request "/login" using HTTP POST with JSON body:
      """
      { "username": "ada", "password": "analytical-1843" }
      """
    Then the response code is 200
    When I remember JSON node "token" as "jwt"
    And I am using the bearer token "{{ jwt }}"
    And I send a GET request to "/users/ada"
    Then the response code is 200

  Scenario Outline: A wrong <part> gets the same refusal
    When I request "/login" using HTTP POST with JSON body:
      """
      { "username": "{{ $example.username }}", "password": "{{ $example.guess }}" }
      """
    Then the response code is 401
    And the JSON node "message" should contain "is wrong"

    Examples:
      | part   | username | guess           |
      | name   | nobody   | analytical-1843 |
      | phrase | ada      | difference-1822 |

  Scenario Outline: <method> <path> needs a token
    When I request "<path>" using HTTP <method>
    Then the response code is 401

    Examples:
      | method | path         |
      | GET    | /users/ada   |
      | PATCH  | /users/ada   |
      | GET    | /profile/ada |
      | PUT    | /profile/ada |
      | PATCH  | /profile/ada |

  Scenario: A token that the API did not sign is refused
    Given I am using the bearer token "eyJhbGciOiJub25lIn0.eyJzdWIiOiJhZGEifQ."
    When I request "/users/ada"
    Then the response code is 401
