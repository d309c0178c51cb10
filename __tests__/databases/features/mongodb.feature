Feature: Documents

  Background:
    Given there are users with the following details:
      | @as | _id                      | email | address.city | address.zip | age | since                             | roles      |
      | ada | 507F1F77BCF86CD799439011 | a     | Oslo         | "12345"     | 36  | {"$date": "2031-04-09T10:00:00Z"} | ["reader"] |

  @passes
  Scenario: Cells are Extended JSON or text, and dotted names nest
    When I send a GET request to "/users"
    Then the response body contains JSON:
      """
      [{ "_id": "{{ ada._id }}", "address": { "city": "Oslo", "zip": "12345" }, "age": 36, "since": "2031-04-09T10:00:00.000Z", "roles": ["reader"] }]
      """
    And the "users" table should contain:
      | _id                                  | address                          | age                   | since            | roles.0 | nickname |
      | {"$oid": "507f1f77bcf86cd799439011"} | {"zip": "12345", "city": "Oslo"} | {"$numberLong": "36"} | 2031-04-09 10:00 | reader  | NULL     |

  @passes
  Scenario: @name is the _id in any column, and a response's id finds it
    Given there are reviews with the following details:
      | author.id |
      | @ada      |
    Then the "reviews" table should contain:
      | author.id                            |
      | {"$oid": "507f1f77bcf86cd799439011"} |
    And the "reviews" table should contain:
      | author.id     |
      | {{ ada._id }} |

  # Fails with: address.zip expected 12345, found "12345"
  @fails
  Scenario: A number is not text
    Then the "users" table should contain:
      | address.zip |
      | 12345       |

  # Fails with: but it has 1 such row
  @fails
  Scenario: A cell of the wrong type does not pass a negative check
    Then the "users" table should not contain:
      | address.zip |
      | 12345       |

  # Fails with: "address.city" overlaps another column.
  @fails
  Scenario: A field inside text
    Given there are users with the following details:
      | address | address.city |
      | Oslo    | Oslo         |

  # Fails with: If the collection is still to be made, add defineTable("invoices") to a step file.
  @fails
  Scenario: A collection that nobody has made
    Then the "invoices" table should have 0 rows

  # Fails with: MongoDB runs no SQL.
  @fails
  Scenario: A SQL file
    Given the fixtures in "fixtures/users.sql" are loaded

  # Fails with: but it has 1 such row
  @fails
  Scenario: An item of a list does not pass a negative check
    Then the "users" table should not contain:
      | roles  |
      | reader |

  # Fails with: The table "users" has no column "address.citty". Did you mean "address.city"?
  @fails
  Scenario: A misspelt nested field
    Then the "users" table should not contain:
      | address.citty |
      | Oslo          |
