Feature: Columns and their types

  @passes
  Scenario: An empty cell is the default
    Given there are users with the following details:
      | @as | note | zip |
      | ada |      |     |
    Then the "users" table should contain:
      | id           | note | zip  |
      | {{ ada.id }} | new  | NULL |

  @passes
  Scenario: Values are compared by their type
    Given there are loans with the following details:
      | due                     | fee  | serial           | tags                |
      | 2031-04-09 10:00:00.125 | 10.5 | 9007199254740993 | {"a": [1], "b": "x"} |
    Then the "loans" table should contain:
      | due                            | fee   | serial           | tags                       |
      | 2031-04-09T12:00:00.1250+02:00 | 10.50 | 9007199254740993 | {"b": "x", "a": ["@gt(0)"]} |
    And the "loans" table should not contain:
      | due                     | serial           | tags                |
      | 2031-04-09 10:00:00.126 | @gt(0)           | @variableType(any)  |
      | @regExp(/^2031/)        | 9007199254740992 | @variableType(any)  |
      | @regExp(/^2031/)        | @gt(0)           | {"a": [1]}          |

  @passes
  Scenario: The other types
    Given there are samples with the following details:
      | amount | weight | fresh | day        | hour  | bytes   | details |
      | 007    | 1.5    | yes   | 2031-04-09 | 9:05  | \x00FF  | "text"  |
    Then the "samples" table should contain:
      | amount | doubled | weight | fresh | day                  | hour     | bytes  | details |
      | 7.0    | 14      | 15e-1  | true  | 2031-04-09T00:00:00Z | 09:05:00 | \x00ff | "text"  |

  # Fails with: takes a whole number, and not "1.5".
  # Fails with: takes a whole number, and not "null". For no value, write NULL.
  # Fails with: takes a number, and not "1,5".
  # Fails with: takes true or false, and not "maybe".
  # Fails with: takes a date such as 2031-04-09, and not "2031-02-30".
  # Fails with: takes a date such as 2031-04-09, and not "2031-04-09 10:00".
  # Fails with: takes a date and time such as 2031-04-09 10:00, and not "tomorrow".
  # Fails with: takes a time such as 10:00, and not "10:60".
  # Fails with: takes JSON, in which a string has double quotes, and not "{a}".
  # Fails with: takes text, or \x and pairs of hexadecimal digits, and not "\\x0".
  @fails
  Scenario Outline: <cell> is no value of <column>, also in a negative check
    Then the "samples" table should not contain:
      | <column> |
      | <cell>   |

    Examples:
      | column  | cell             |
      | amount  | 1.5              |
      | amount  | null             |
      | price   | 1,5              |
      | fresh   | maybe            |
      | day     | 2031-02-30       |
      | day     | 2031-04-09 10:00 |
      | moment  | tomorrow         |
      | hour    | 10:60            |
      | details | {a}              |
      | bytes   | \x0              |

  @passes
  Scenario Outline: Required columns are made up, alike in round <round>
    Given there are samples with the following details:
      | @as    |
      | first  |
      | second |
    And there are samples with the following details:
      | price |
      | 9     |
    Then the "samples" table should contain exactly:
      | code | name   | amount | price | weight | fresh | day        | moment     | hour     | details  |
      | 001  | name-1 | 10001  | 1     | 1      | false | 2001-01-01 | 2001-01-01 | 00:00:01 | {"n": 1} |
      | 002  | name-2 | 10002  | 2     | 2      | true  | 2001-01-02 | 2001-01-02 | 00:00:02 | {"n": 2} |
      | 003  | name-3 | 10003  | 9     | 3      | false | 2001-01-03 | 2001-01-03 | 00:00:03 | {"n": 3} |

    Examples:
      | round |
      | 1     |
      | 2     |

  @passes
  Scenario: Each row gets a parent of its own
    Given there are loans with the following details:
      | fee |
      | 1   |
      | 2   |
    Then the "users" table should contain exactly:
      | id | email                |
      | 1  | email-1@example.test |
      | 2  | email-2@example.test |
    And the "loans" table should contain exactly:
      | fee | user_id |
      | 1   | 1       |
      | 2   | 2       |

  @passes
  Scenario: The API's next id is above those that a fixture gave
    Given there are users with the following details:
      | id |
      | 1  |
      | 5  |
    When I send a POST request to "/users" with JSON body:
      """
      { "email": "eve@example.test" }
      """
    Then the "users" table should contain:
      | id | email            |
      | 6  | eve@example.test |

  @passes
  Scenario: @name is the key in the row's own table, and text where no key fits
    Given there are users with the following details:
      | @as | email | note |
      | ada | a     |      |
      |     | b     | @ada |
    Then the "users" table should contain:
      | id     | note   |
      | @ada   | new    |
      | @gt(0) | "@ada" |

  # Fails with: age_is_positive
  # Fails with: column "age": @ada needs a foreign key, and it has none. Write {{ ada.id }}.
  # Fails with: column "country": it refers to "countries", but "ada" is a row of "users".
  # Fails with: Made up for it: email = "email-2@example.test"
  # Fails with: The table "users" has no column "emial". Did you mean "email"?
  # Fails with: column "doubled": the database computes it, so a fixture cannot give it.
  @fails
  Scenario Outline: A fixture with <cell> in <column>
    Given there are users with the following details:
      | @as |
      | ada |
    And there are <table> with the following details:
      | <column> |
      | <cell>   |

    Examples:
      | table   | column  | cell |
      | users   | age     | -1   |
      | users   | age     | @ada |
      | users   | country | @ada |
      | users   | boss_id | 99   |
      | users   | emial   |      |
      | samples | doubled | 2    |

  # Fails with: The column "email" is named twice.
  @fails
  Scenario: Two spellings of one column
    Given there are users with the following details:
      | email | EMAIL |
      | a     | b     |

  @passes
  Scenario: A file's rows are ordered by the keys that it gives, and its numbers keep their spelling
    Given the fixtures in "fixtures/keys.yaml" are loaded
    Then the "users" table should contain:
      | id | boss_id | zip | note |
      | 8  | 7       | 007 | 1.10 |

  @passes
  Scenario: A SQL file
    Given the fixtures in "fixtures/users.sql" are loaded
    When I send a POST request to "/users" with JSON body:
      """
      { "email": "eve@example.test" }
      """
    Then the "users" table should contain exactly:
      | id | note     |
      | 1  | new      |
      | 2  | one; two |
      | 3  | new      |

  # Fails with: wrong.sql failed:
  @fails
  Scenario: A wrong SQL file
    Given the fixtures in "fixtures/wrong.sql" are loaded

  @passes
  Scenario: A view can be read
    Given there are users with the following details:
      | email | admin |
      | a     | true  |
      | b     | false |
    Then the "admins" table should contain exactly:
      | email |
      | a     |

  # Fails with: "admins" is a view, and only tables are written to.
  @fails
  Scenario: A view has no changes of its own
    When I send a GET request to "/users"
    Then the request should not have changed the "admins" table
