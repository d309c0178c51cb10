Feature: XML in the strict dialect

  Background:
    * I send a POST request to "reply" with body:
      """
      <depot><label id="07">Tea</label><label id="8">Rice</label><weight>2.50</weight><lid/></depot>
      """

  @passes
  Scenario: Text is compared as it is
    * the XML element "//label" should be equal to "Tea"
    * the XML element "//label" should not contain "TEA"
    * the XML element "//weight" should not be equal to "2.5"
    * the XML element "/depot" should have 4 elements

  # Fails with: to equal "2.5"
  @fails
  Scenario: A text is no number
    * the XML element "//weight" should be equal to "2.5"

  # Fails with: to equal "7"
  @fails
  Scenario: An attribute is no number
    * the XML attribute "id" on element "//label" should be equal to 7

  # Fails with: to contain "tea"
  @fails
  Scenario: Case matters
    * the XML element "//label" should contain "tea"

  # Fails with: nothing matches
  @fails
  Scenario: A missing element has no other text
    * the XML element "//lable" should not be equal to "Tea"

  # Fails with: nothing matches
  @fails
  Scenario: A missing element lacks no attribute
    * the XML attribute "id" on element "//lable" should not exist

  # Fails with: not to equal "Rice"
  @fails
  Scenario: A second match counts
    * the XML element "//label" should not be equal to "Rice"

  # Fails with: not to contain "Ri"
  @fails
  Scenario: A second match counts for a part
    * the XML element "//label" should not contain "Ri"

  # Fails with: not to be "8"
  @fails
  Scenario: A second attribute counts
    * the XML attribute "id" on element "//label" should not be equal to 8

  # Fails with: to have a DTD
  @fails
  Scenario: Without a DTD nothing is valid under it
    * the XML feed should be valid according to its DTD

  # Fails with: not well-formed
  @fails
  Scenario: The declaration comes first
    * I request "reply?body=%0A%3C?xml%20version=%221.0%22?%3E%3Ca/%3E"
    * the response should be in XML
