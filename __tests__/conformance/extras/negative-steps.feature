Feature: A negative JSON or XML step fails on a body that is neither

  # Fails with: Expected the response body to be JSON, but it is not JSON: expected a value but found "n" at line 1, column 1
  @fails
  Scenario: the JSON node "a" should not exist
    When I request "/reply?body=neither"
    Then the JSON node "a" should not exist

  # Fails with: Expected the response body to be JSON, but it is not JSON: expected a value but found "n" at line 1, column 1
  @fails
  Scenario: the JSON node "a" should not be null
    When I request "/reply?body=neither"
    Then the JSON node "a" should not be null

  # Fails with: Expected the response body to be JSON, but it is not JSON: expected a value but found "n" at line 1, column 1
  @fails
  Scenario: the JSON node "a" should not contain "x"
    When I request "/reply?body=neither"
    Then the JSON node "a" should not contain "x"

  # Fails with: Expected the response body to be JSON, but it is not JSON: expected a value but found "n" at line 1, column 1
  @fails
  Scenario: the JSON nodes should not contain
    When I request "/reply?body=neither"
    Then the JSON nodes should not contain:
      | a | x |

  # Fails with: Expected the response body to be JSON, but it is not JSON: expected a value but found "n" at line 1, column 1
  @fails
  Scenario: the JSON should be invalid according to this schema
    When I request "/reply?body=neither"
    Then the JSON should be invalid according to this schema:
      """
      {"type": "object"}
      """

  # Fails with: Expected the response body to be JSON, but it is not JSON: expected a value but found "n" at line 1, column 1
  @fails
  Scenario: the response should not expose "a"
    When I request "/reply?body=neither"
    Then the response should not expose "a"

  # Fails with: Expected the response body to be JSON, but it is not JSON: expected a value but found "n" at line 1, column 1
  @fails
  Scenario: the response body does not contain JSON
    When I request "/reply?body=neither"
    Then the response body does not contain JSON:
      """
      {"a": 1}
      """

  # Fails with: Expected the response body to be XML, but it is not well-formed XML (line 1: Start tag expected, '<' not
  @fails
  Scenario: the XML element "//a" should not exist
    When I request "/reply?body=neither"
    Then the XML element "//a" should not exist

  # Fails with: Expected the response body to be XML, but it is not well-formed XML (line 1: Start tag expected, '<' not
  @fails
  Scenario: the XML element "//a" should not be equal to "x"
    When I request "/reply?body=neither"
    Then the XML element "//a" should not be equal to "x"

  # Fails with: Expected the response body to be XML, but it is not well-formed XML (line 1: Start tag expected, '<' not
  @fails
  Scenario: the XML element "//a" should not contain "x"
    When I request "/reply?body=neither"
    Then the XML element "//a" should not contain "x"

  # Fails with: Expected the response body to be XML, but it is not well-formed XML (line 1: Start tag expected, '<' not
  @fails
  Scenario: the XML attribute "b" on element "//a" should not exist
    When I request "/reply?body=neither"
    Then the XML attribute "b" on element "//a" should not exist

  # Fails with: Expected the response body to be XML, but it is not well-formed XML (line 1: Start tag expected, '<' not
  @fails
  Scenario: the XML attribute "b" on element "//a" should not be equal to "x"
    When I request "/reply?body=neither"
    Then the XML attribute "b" on element "//a" should not be equal to "x"

  # Fails with: Expected the response body to be XML, but it is not well-formed XML (line 1: Start tag expected, '<' not
  @fails
  Scenario: the XML should not use the namespace "urn:a"
    When I request "/reply?body=neither"
    Then the XML should not use the namespace "urn:a"
