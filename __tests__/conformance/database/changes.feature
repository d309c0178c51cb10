Feature: What a request has changed

  Background:
    Given there are users with the following details:
      | email            | note | password      |
      | ada@example.test | old  | stored-secret |

  @passes
  Scenario: Only the latest request counts
    When I send a DELETE request to "/countries?code=NO"
    And I send a GET request to "/users"
    Then the request should not have changed the database

  @passes
  Scenario: A write that was taken back
    When I send a POST request to "/undone/users" with JSON body:
      """
      { "email": "eve@example.test" }
      """
    Then the request should not have changed the database

  @passes
  Scenario: A write of the same values
    When I send a PATCH request to "/users" with JSON body:
      """
      { "note": "old" }
      """
    Then the request should not have changed the database

  # Fails with: Expected the request not to have changed the database, but it has. In "users": updated: note before:
  @fails
  Scenario: A refused request that wrote all the same
    When I send a PATCH request to "/refused/users" with JSON body:
      """
      { "note": "taken" }
      """
    Then the response status code should be 403
    And the request should not have changed the database

  # Fails with: In "countries": removed:
  @fails
  Scenario: A seed was deleted
    When I send a DELETE request to "/countries?code=NO"
    Then the request should not have changed the database

  @passes
  Scenario: Another table has changed
    When I send a DELETE request to "/countries?code=NO"
    Then the request should not have changed the "users" table

  # Fails with: Expected the request not to have changed the table "users", but it has. In "users": added:
  @fails
  Scenario: That table has changed
    When I send a POST request to "/users" with JSON body:
      """
      { "email": "eve@example.test" }
      """
    Then the request should not have changed the "Members" table

  # Fails with: The database has no table "usres".
  @fails
  Scenario: A misspelt table
    When I send a GET request to "/users"
    Then the request should not have changed the "usres" table

  # Fails with: There is nothing to compare: no request has been sent in this scenario.
  @fails
  Scenario: No request
    Then the request should not have changed the database

  # Fails with: In "users": added:
  @fails
  Scenario: A write that comes after the response
    When I send a POST request to "/later/users" with JSON body:
      """
      { "email": "eve@example.test" }
      """
    Then within 60 seconds, the "users" table should have 2 rows
    And within 0.01 seconds, the request should not have changed the database
