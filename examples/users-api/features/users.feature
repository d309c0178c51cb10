Feature: Users

  Background:
    Given there are Users with the following details:
      | id    | username | email              | password        |
      | ada   | ada      | ada@example.test   | analytical-1843 |
      | grace | grace    | grace@example.test | compiler-1952   |
    And there are Accounts with the following details:
      | id | name    | users      |
      | e1 | Engines | ada        |
      | n1 | Navy    | grace      |
      | s1 | Society | ada, grace |
    And I am successfully logged in with username: "ada", and password: "analytical-1843"
    And I set header "Content-Type" with value "application/json"

  Rule: A user reaches their own data and no one else's

    Scenario: A user comes with their accounts
      When I send a GET request to "/users/ada"
      Then the response code should be 200
      And the response should contain json:
        """
        {
          "username": "ada",
          "email": "ada@example.test",
          "accounts": [{ "id": "e1", "name": "Engines" }, { "id": "s1", "name": "Society" }]
        }
        """

    Scenario Outline: <method> on <whose> id is forbidden
      When I send a <method> request to "/users/<id>"
      Then the response code should be 403
      And the JSON node "message" should be equal to "Access denied."

      Examples:
        | method | whose          | id     |
        | GET    | another user's | grace  |
        | GET    | an unknown     | nobody |
        | PATCH  | another user's | grace  |
        | PATCH  | an unknown     | nobody |

  Rule: A change needs the current password

    Scenario: The email address is changed
      When I send a PATCH request to "/users/ada" with values:
        | email            | lovelace@example.test |
        | current_password | analytical-1843       |
      Then the response code should be 204
      When I follow the link in the Location response header
      Then the JSON node "email" should be equal to "lovelace@example.test"

    Scenario: A wrong password changes nothing
      When I send a PATCH request to "/users/ada" with values:
        | email            | lovelace@example.test |
        | current_password | compiler-1952         |
      Then the response code should be 400
      And the request should not have changed the database

  Rule: Users are not listed, created, replaced or deleted here

    Scenario Outline: <method> <path> is not allowed
      When I send a <method> request to "<path>"
      Then the response code should be 405

      Examples:
        | method | path          |
        | GET    | /users        |
        | POST   | /users        |
        | PUT    | /users/ada    |
        | DELETE | /users/ada    |
        | DELETE | /users/nobody |
