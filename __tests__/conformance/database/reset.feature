Feature: Each scenario starts from the baseline

  @passes
  Scenario Outline: Round <round> finds the seeds, and nothing else
    Then the "users" table should have 0 rows
    And the "countries" table should contain exactly:
      | code |
      | FR   |
      | NO   |
    Given there are users with the following details:
      | email            |
      | ada@example.test |
    When I send a DELETE request to "/countries?code=NO"
    And afterwards I send a DELETE request to "/countries?code=FR"
    Then the "countries" table should have 1 row

    Examples:
      | round |
      | 1     |
      | 2     |
