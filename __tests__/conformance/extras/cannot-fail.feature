Feature: Negative checks that could never fail

  Background:
    * I send a POST request to "reply" with body:
      """
      {"role": "admin", "items": [{"pin": 1}]}
      """

  # Fails with: Did you mean the JSONPath $.items[*].pin
  @fails
  Scenario: The path items[*].pin
    * the JSON node "items[*].pin" should not exist

  # Fails with: Did you mean the JSONPath $.items..pin
  @fails
  Scenario: The path items..pin
    * the JSON node "items..pin" should not exist

  # Fails with: Did you mean the JSONPath $.items[*].pin
  @fails
  Scenario: The path items[].pin
    * the JSON node "items[].pin" should not exist

  # Fails with: Did you mean the JSONPath $.items[*].pin
  @fails
  Scenario: The path items.*.pin
    * the JSON node "items.*.pin" should not exist

  # Fails with: Did you mean the JSONPath $.items[0].pin
  @fails
  Scenario: The path items.0.pin
    * the JSON node "items.0.pin" should not exist

  # Fails with: Did you mean the JSONPath $.items[*].pin
  @fails
  Scenario: The path items.pin
    * the JSON node "items.pin" should not exist

  # Fails with: Did you mean the JSONPath $.items[*].pin
  @fails
  Scenario: The path $.items.pin
    * the JSON node "$.items.pin" should not exist

  # Fails with: Did you mean the JSONPath $.items[0].pin
  @fails
  Scenario: The path /items/0/pin
    * the JSON node "/items/0/pin" should not exist

  # Fails with: not to exist, but it is 1
  @fails
  Scenario: The JSONPath that was meant
    * the JSON node "$.items[*].pin" should not exist

  @passes
  Scenario: What is really absent
    * the JSON node "items[0].salt" should not exist
    * the JSON node "$.items[*].salt" should not exist
    * the response body does not contain JSON:
      """
      {"role": "@regExp(/guest/)"}
      """
    * the response body does not contain JSON:
      """
      {"role": "@@at(home)"}
      """

  # Fails with: Did you mean @regExp(/adm/)?
  @fails
  Scenario: A misspelt matcher
    * the response body does not contain JSON:
      """
      {"role": "@regexp(/adm/)"}
      """

  # Fails with: Did you mean @arrayLength(1)?
  @fails
  Scenario: A matcher of the other version
    * the response body does not contain JSON:
      """
      {"items": "@length(1)"}
      """

  # Fails with: Did you mean @regExp(/adm/)?
  @fails
  Scenario: A tag of the other version
    * the response body does not contain JSON:
      """
      {"role": "<re>/adm/</re>"}
      """

  # Fails with: Such patterns work in
  @fails
  Scenario: A pattern of php-matcher
    * the response body does not contain JSON:
      """
      {"role": "@string@"}
      """

  # Fails with: Did you mean <re>/adm/</re>?
  @fails
  Scenario: A positive step names the right matcher
    * the response body contains:
      """
      {"role": "@regExp(/adm/)"}
      """

  # Fails with: is read as one key
  @fails
  Scenario: A path as a key
    * the response body does not contain JSON:
      """
      {"items[0].pin": 1}
      """

  # Fails with: For an item of it, write
  @fails
  Scenario: An object against a list
    * I send a POST request to "reply" with body:
      """
      [{"role": "admin"}]
      """
    * the response body does not contain JSON:
      """
      {"role": "admin"}
      """

  # Fails with: Write "pin", which is at items[0].pin
  @fails
  Scenario: A path as an exposed key
    * the response should not expose "items[*].pin"

  # Fails with: needs a secret of at least 32 bytes
  @fails
  Scenario: A secret that signs nothing
    * the response body contains a JWT identified by "t", signed with "too-short":
      """
      {}
      """
    * the response body does not contain JSON:
      """
      {"role": "@jwt(t)"}
      """

  # Fails with: is not a valid header name
  @fails
  Scenario: A header name with a colon
    * the header "Date:" should not exist

  # Fails with: is not a status code
  @fails
  Scenario: A code that is none
    * the response status code should not be 2000

  # Fails with: is not a status line
  @fails
  Scenario: A status line without its phrase
    * the response status line is not "200"

  # Fails with: not to contain "Sold out"
  @fails
  Scenario: Spaces that no page has
    * I send a POST request to "reply" with body:
      """
      <p>Sold  out</p>
      """
    * I should not see "Sold  out"

  # Fails with: Write "//*[local-name()='Error']"
  @fails
  Scenario: An inner default namespace
    * I send a POST request to "reply" with body:
      """
      <s:E xmlns:s="urn:s"><R xmlns="urn:r"><Error id="1"/></R><s:Fault/></s:E>
      """
    * the XML element "//Error" should not exist

  # Fails with: Write "//*[local-name()='Fault']"
  @fails
  Scenario: A forgotten prefix
    * I send a POST request to "reply" with body:
      """
      <s:E xmlns:s="urn:s"><R xmlns="urn:r"><Error id="1"/></R><s:Fault/></s:E>
      """
    * the XML element "//Fault" should not exist

  # Fails with: is not the name of an attribute
  @fails
  Scenario: An attribute with its at sign
    * I send a POST request to "reply" with body:
      """
      <s:E xmlns:s="urn:s"><R xmlns="urn:r"><Error id="1"/></R><s:Fault/></s:E>
      """
    * the XML attribute "@id" on element "//*" should not exist

  # Fails with: Name its namespace: "urn:s"
  @fails
  Scenario: A prefix for its namespace
    * I send a POST request to "reply" with body:
      """
      <s:E xmlns:s="urn:s"><R xmlns="urn:r"><Error id="1"/></R><s:Fault/></s:E>
      """
    * the XML should not use the namespace "s"

  # Fails with: Write "/depot/lid"
  @fails
  Scenario: A relative XPath that names the root
    * I request "reply?body=%3Cdepot%3E%3Clid/%3E%3C/depot%3E"
    * the XML element "depot/lid" should not exist
