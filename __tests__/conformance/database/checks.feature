Feature: Checks of a table

  Background:
    Given there are users with the following details:
      | @as   | email              | note | age | boss_id |
      | ada   | ada@example.test   | same | 36  |         |
      | grace | grace@example.test | same | 85  | @ada    |

  @passes
  Scenario: Some columns, in any order and any letter case
    Then the "USERS" table should contain:
      | Email              |
      | grace@example.test |
      | ada@example.test   |

  @passes
  Scenario: A loose row leaves a stored row to the stricter one
    Then the "users" table should contain exactly:
      | note | age    |
      | same | @gt(0) |
      | same | 36.0   |

  @passes
  Scenario: Matcher functions
    Then the "users" table should contain:
      | email                 | age     | note              |
      | @domain(example.test) | @lt(40) | @regExp(/^s\w+$/) |

  @passes
  Scenario: The row that matched becomes a variable
    When I send a POST request to "/users" with JSON body:
      """
      { "email": "eve@example.test", "note": "made by the API" }
      """
    Then the "users" table should contain:
      | @as | email            |
      | eve | eve@example.test |
    When I send a GET request to "/users?note={{ eve.note }}"
    Then the JSON node "[0].email" should be equal to "eve@example.test"

  @passes
  Scenario: A later row of a check refers to an earlier one
    Then the "users" table should contain:
      | @as  | age | boss_id |
      | boss | 36  |         |
      |      | 85  | @boss   |

  # Fails with: differs in: age expected 1, found 36
  @fails
  Scenario: The row that a later one refers to is missing
    Then the "users" table should contain:
      | @as  | age | boss_id |
      | boss | 1   |         |
      |      | 85  | @boss   |

  # Fails with: email expected "grace@exemple.test", found "grace@example.test"
  @fails
  Scenario: A value differs
    Then the "users" table should contain:
      | email              | note |
      | grace@exemple.test | same |

  # Fails with: is like it, but another row of the step has matched it. Each needs its own.
  @fails
  Scenario: Each row needs its own
    Then the "users" table should contain:
      | age |
      | 36  |
      | 36  |

  # Fails with: note expected NULL or an empty string, found "same"
  # Fails with: note expected NULL, found "same"
  # Fails with: note expected "Same", found "same"
  # Fails with: note expected @regExp(/^x/), found "same"
  # Fails with: column "note": "@regexp(/s/)" is no matcher here. Did you mean @regExp(/s/)?
  @fails
  Scenario Outline: The cell <cell> is no wildcard
    Then the "users" table should contain:
      | age | note   |
      | 36  | <cell> |

    Examples:
      | cell          |
      |               |
      | NULL          |
      | Same          |
      | @regExp(/^x/) |
      | @regexp(/s/)  |

  # Fails with: : it is empty.
  @fails
  Scenario: An empty table
    Then the "loans" table should contain:
      | fee |
      | 1   |

  # Fails with: The table "users" has 1 row that the step does not list:
  @fails
  Scenario: Another row
    Then the "users" table should contain exactly:
      | email            |
      | ada@example.test |

  @passes
  Scenario: Exactly no row
    Then the "loans" table should contain exactly:
      | fee |

  @passes
  Scenario: No row is like these
    Then the "users" table should not contain:
      | email            | age     |
      | ada@example.test | 85      |
      | eve@example.test | @gt(0)  |

  # Fails with: Expected the table "users" to have nothing like the row on line
  @fails
  Scenario: One of the rows is there
    Then the "users" table should not contain:
      | email              | boss_id |
      | eve@example.test   |         |
      | grace@example.test | @ada    |

  # Fails with: The table "users" has no column "emial". Did you mean "email"?
  # Fails with: The database has no table "usres". Did you mean "users"?
  # Fails with: "@gtt(0)" is no matcher here. Did you mean @gt(0)?
  # Fails with: no row is named "eve".
  # Fails with: @as names the row that matches, and this step wants none to.
  @fails
  Scenario Outline: A mistake in a negative check: <table> <column> <cell>
    Then the "<table>" table should not contain:
      | <column> |
      | <cell>   |

    Examples:
      | table | column  | cell    |
      | users | emial   | x       |
      | usres | email   | x       |
      | users | age     | @gtt(0) |
      | users | boss_id | @eve    |
      | users | @as     | eve     |

  # Fails with: The table "users" has no column "notte". Did you mean "note"?
  @fails
  Scenario: A misspelt column is not empty
    Then the "users" table should contain:
      | notte |
      | NULL  |

  @passes
  Scenario: The number of rows
    Then the "users" table should have 2 rows
    And the loans table should have 0 rows

  # Fails with: Expected the table "users" to have 1 row, but it has 2.
  # Fails with: Expected the table "users" to have 3 rows, but it has 2.
  # Fails with: The database has no table "laons". Did you mean "loans"?
  @fails
  Scenario Outline: <table> does not have <count>
    Then the "<table>" table should have <count>

    Examples:
      | table | count  |
      | users | 1 row  |
      | users | 3 rows |
      | laons | 0 rows |

  @passes
  Scenario: within waits for a write, and sends nothing again
    When I send a POST request to "/later/users" with JSON body:
      """
      { "email": "eve@example.test" }
      """
    Then within 60 seconds, the "users" table should contain:
      | email            |
      | eve@example.test |
    And the "users" table should have 3 rows

  # Fails with: The last time: Expected the table "users" to have 9 rows, but it has 2.
  @fails
  Scenario: within runs out
    Then within 0.05 seconds, the "users" table should have 9 rows

  # Fails with: The table "users" has no column "emial".
  @fails
  Scenario: A negative check under within does not pass over a mistake
    Then within 0.05 seconds, the "users" table should not contain:
      | emial |
      | x     |

  # Fails with: This check could never fail: @gt(0) matches only numbers, and "email" holds something else.
  @fails
  Scenario: A matcher of numbers on text
    Then the "users" table should not contain:
      | email  |
      | @gt(0) |

  # Fails with: but it has 1 such row
  @fails
  Scenario: A matcher inside JSON counts in a negative check
    Given there are loans with the following details:
      | tags          |
      | {"a": [5, 6]} |
    Then the "loans" table should not contain:
      | tags                  |
      | {"a": ["@gt(0)", 6]} |

  @passes
  Scenario: within waits for a row to go
    When I send a DELETE request to "/later/users?email=grace@example.test"
    Then within 60 seconds, the "users" table should not contain:
      | age |
      | 85  |
    And the "users" table should have 1 row

  @helper
  Scenario: Eve exists
    Given there are users with the following details:
      | @as | email            | boss_id |
      | eve | eve@example.test | @ada    |

  @passes
  Scenario: A helper's rows and names stay
    Given I run the scenario "Eve exists"
    And there are loans with the following details:
      | user_id | fee |
      | @eve    | 1   |
    Then the "users" table should contain:
      | email           | boss_id |
      | {{ eve.email }} | @ada    |
