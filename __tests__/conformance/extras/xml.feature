Feature: XML

  @passes
  Scenario: A feed with the required elements is valid Atom
    When I send a POST request to "/reply" with body:
      """
      <feed xmlns="http://www.w3.org/2005/Atom"><id>urn:a</id><title>A</title><updated>2024-01-02T03:04:05Z</updated></feed>
      """
    Then the atom feed should be valid

  # Fails with: each <entry> needs exactly one <id>
  @fails
  Scenario: An entry without an id is not
    When I send a POST request to "/reply" with body:
      """
      <feed xmlns="http://www.w3.org/2005/Atom"><id>urn:a</id><title>A</title><updated>2024-01-02T03:04:05Z</updated><entry><title>B</title></entry></feed>
      """
    Then the atom feed should be valid

  @passes
  Scenario: Names in predicates and on axes take the default namespace
    When I send a POST request to "/reply" with body:
      """
      <d xmlns="urn:d"><c id="1"><l>tea</l></c><c id="2"><l>oak</l></c></d>
      """
    Then the XML attribute "id" on element "//c[l = 'oak' and @id]" should be equal to 2
    And the XML element "c[1]/following-sibling::c/l/text()" should be equal to "oak"

  # Fails with: "//a[" is not an XPath 1.0 expression that selects nodes
  @fails
  Scenario: A malformed XPath fails the negative step
    When I send a POST request to "/reply" with body:
      """
      <a/>
      """
    Then the XML element "//a[" should not exist

  # Fails with: "//x:a" is not an XPath 1.0 expression that selects nodes
  @fails
  Scenario: So does an unknown prefix
    When I send a POST request to "/reply" with body:
      """
      <a/>
      """
    Then the XML element "//x:a" should not exist

  @passes
  Scenario: An XSD includes its neighbours
    When I send a POST request to "/reply" with body:
      """
      <weight>12</weight>
      """
    Then the XML feed should be valid according to the XSD "files/whole.xsd"

  # Fails with: line 1: Element 'weight': 'heavy' is not a valid value of the atomic type 'xs:decimal'
  @fails
  Scenario: What an XSD includes is enforced
    When I send a POST request to "/reply" with body:
      """
      <weight>heavy</weight>
      """
    Then the XML feed should be valid according to the XSD "files/whole.xsd"
