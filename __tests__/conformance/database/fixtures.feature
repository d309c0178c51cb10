Feature: Fixtures

  @passes
  Scenario: The API sees the rows
    Given there are users with the following details:
      | email              | note  |
      | ada@example.test   | first |
      | grace@example.test | other |
    When I send a GET request to "/users?note=first"
    Then the JSON node "[0].email" should be equal to "ada@example.test"
    And the "users" table should have 2 rows

  @passes
  Scenario: A named row is a variable, and a key in later rows
    Given there are Users with the following details:
      | @as   | email              | boss_id |
      | ada   | ada@example.test   |         |
      | grace | grace@example.test | @ada    |
    And there are loans with the following details:
      | user_id | due        |
      | @grace  | 2031-04-09 |
    Then the "users" table should contain:
      | email             | boss_id |
      | {{ grace.email }} | @ada    |
    And the "loans" table should contain exactly:
      | user_id |
      | @grace  |

  @passes
  Scenario: NULL, quotes, and text that looks like something else
    Given there are users with the following details:
      | email | zip    | note                          |
      | a     | 007    | NULL                          |
      | b     | "NULL" | ""                            |
      | c     | @gt(0) | '); delete from countries; -- |
    When I send a GET request to "/users"
    Then the response body contains JSON:
      """
      [
        { "email": "a", "zip": "007", "note": null },
        { "email": "b", "zip": "NULL", "note": "" },
        { "email": "c", "zip": "@@gt(0)", "note": "'); delete from countries; --" }
      ]
      """
    And the "countries" table should have 2 rows

  @passes
  Scenario: A variable's value stays a value
    Given there are users with the following details:
      | @as | email  | zip    | note       | password |
      | ada | "@ada" | "NULL" | say "a\\b" | NULL     |
    And there are users with the following details:
      | email           | zip           | note             | password           |
      | {{ ada.zip }}   | {{ ada.email }} | "{{ ada.note }}" | {{ ada.password }} |
    Then the "users" table should contain:
      | email  | zip    | note       | password |
      | "NULL" | "@ada" | say "a\\b" | NULL     |

  @passes
  Scenario: defineTable renames a table and prepares its rows
    Given there are members with the following details:
      | @as | name  | password  | note   | boss_id |
      | ada | ada   | opensesame | "NULL" |         |
      |     | grace |           | NULL   | @ada    |
    Then the "Members" table should contain exactly:
      | email              | password           | note   | boss_id |
      | ada@example.test   | hash of opensesame | "NULL" |         |
      | grace@example.test | hash of unset      | NULL   | @ada    |

  # Fails with: The table "users" rejected the row on line 76:
  @fails
  Scenario: A constraint rejects a row
    Given there are users with the following details:
      | email            |
      | ada@example.test |
      | ada@example.test |

  # Fails with: The database has no table "usres". Did you mean "users"?
  @fails
  Scenario: A misspelt table
    Given there are usres with the following details:
      | email |
      | a     |

  # Fails with: column "boss_id": no row is named "adda". Did you mean "ada"?
  @fails
  Scenario: A misspelt name
    Given there are users with the following details:
      | @as | email | boss_id |
      | ada | a     |         |
      |     | b     | @adda   |

  # Fails with: are named "ada".
  @fails
  Scenario: Two rows with one name
    Given there are users with the following details:
      | @as | email |
      | ada | a     |
      | ada | b     |

  # Fails with: @as must be a name of letters, digits, _ and -, such as ada. It is "@ada".
  @fails
  Scenario: A name that no template could use
    Given there are users with the following details:
      | @as  | email |
      | @ada | a     |

  # Fails with: The table has the column "email" twice.
  @fails
  Scenario: A column twice
    Given there are users with the following details:
      | email | email |
      | a     | b     |

  # Fails with: The table has only its first row, which names the columns.
  @fails
  Scenario: No rows
    Given there are users with the following details:
      | email |

  @passes
  Scenario: A YAML file, with children before their parents
    Given the fixtures in "fixtures/library.yaml" are loaded
    Then the "users" table should contain exactly:
      | email              | zip   | note   | admin | boss_id |
      | ada@example.test   | "007" | NULL   | true  |         |
      | {{ grace.email }}  |       | "NULL" |       | @ada    |
    And the "loans" table should contain exactly:
      | user_id | serial           | tags     |
      | @grace  | 9007199254740993 | ["a", 1] |

  @passes
  Scenario: A JSON file, with a defined table
    Given the fixtures in "fixtures/library.json" are loaded
    Then the "users" table should contain exactly:
      | email            | password      |
      | ada@example.test | hash of unset |
    And the "loans" table should contain exactly:
      | user_id | serial           |
      | @ada    | 9007199254740993 |

  # Fails with: The table "users" rejected the row at
  # Fails with: Rows refer to each other in a circle, so none can be first
  # Fails with: no-list.yaml, "users" must be a list of rows, each a map of columns.
  # Fails with: missing.yaml: there is no such file.
  # Fails with: The name of a fixture file ends in .yaml, .yml, .json or .sql, and "fixtures/users.csv" does not.
  @fails
  Scenario Outline: A wrong file: <file>
    Given the fixtures in "fixtures/<file>" are loaded

    Examples:
      | file         |
      | twins.yaml   |
      | circle.yaml  |
      | no-list.yaml |
      | missing.yaml |
      | users.csv    |

  @passes
  Scenario: A name may have a hyphen
    Given there are users with the following details:
      | @as     | email | boss_id  |
      | ada-two | a     |          |
      |         | b     | @ada-two |
    Then the "users" table should contain:
      | email               | boss_id |
      | {{ ada-two.email }} |         |
