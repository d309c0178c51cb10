Feature: PostgreSQL's own types and names

  @passes
  Scenario: A schema, quoted names, enums, arrays and exact numbers
    Given there are "audit.events" with the following details:
      | id                               | level | times                | amount             | Kind |
      | A0EEBC999C0B4EF8BB6D6BB9BD380A11 | staff | ["2031-04-09 10:00"] | 9007199254740993.5 | one  |
      |                                  |       |                      |                    |      |
    Then the "Events" table should contain exactly:
      | id                                   | level  | times                         | amount              | Kind | KIND | origin   |
      | a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11 | staff  | ["2031-04-09T12:00:00+02:00"] | 9007199254740993.50 | one  |      | 10.0.0.1 |
      | @regExp(/^[\da-f-]{36}$/)            | member | @arrayLength(1)               | NULL                |      |      | 10.0.0.2 |

  # Fails with: The name "kind" could mean any of "Kind", "KIND".
  # Fails with: takes one of member, staff, and not "stuff".
  # Fails with: takes a JSON list such as ["a", "b"], and not "x".
  # Fails with: takes a UUID, and not "7".
  @fails
  Scenario Outline: <cell> in <column>
    Then the "audit.Events" table should not contain:
      | <column> |
      | <cell>   |

    Examples:
      | column | cell  |
      | kind   | x     |
      | level  | stuff |
      | times  | x     |
      | id     | 7     |

  # Fails with: Expected the request not to have changed the table
  @fails
  Scenario Outline: A write to <written> changes <checked>
    When I send a POST request to "/<written>" with JSON body:
      """
      { "day": "2031-04-09" }
      """
    Then the request should not have changed the "<checked>" table

    Examples:
      | written       | checked       |
      | readings      | readings      |
      | readings_2031 | readings      |

  # Fails with: but it has 1 such row
  @fails
  Scenario: A matcher inside an array counts in a negative check
    Given there are "audit.Events" with the following details:
      | words    |
      | ["late"] |
    Then the "audit.Events" table should not contain:
      | words               |
      | ["@regExp(/^la/)"] |
