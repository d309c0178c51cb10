Feature: What an email says

  @passes
  Scenario: The decoded subject, text and HTML
    * I send a POST request to "/send?email=reset"
    * the email should contain "på Åsgård"
    * the email should contain "Hei Åse, open"
    * the email should contain "Fish & chips"
    * the email should contain "<b>chips</b>"
    * the email should not contain "fish"

  @passes
  Scenario: "The email" is the latest that a step has found
    * I send a POST request to "/send?email=reset&email=invoice&email=plain"
    * an email should have been sent to "ase@example.test"
    * the email should have the attachment "faktura på papir.pdf"
    * an email should have been sent to "log@example.test"
    * no email should have been sent to "ada@example.test"
    * the email should contain "Glemt"

  @passes
  Scenario: A link that is in the text and in the HTML is one link
    * I send a POST request to "/send?email=reset"
    * I follow the link in the email
    * the JSON node "url" should match "#^/reset\?code=(k9){50}&to=ase$#"

  @passes
  Scenario: One of several links
    * I send a POST request to "/send?email=invoice"
    * I follow the link in the email that contains "/orders/"
    * the JSON node "url" should be equal to "/orders/7"
    * I follow the link in the email that contains "help"
    * the JSON node "url" should be equal to "/help"

  @passes
  Scenario: A pattern finds what a reader sees before the markup
    * I send a POST request to "/send?email=reset"
    * I remember the match of "/\b\d{6,}/" in the email as "code"
    * I remember the match of "/color: #(\d+)/" in the email as "colour"
    * I send a GET request to "/{{ code }}/{{ colour }}"
    * the JSON node "url" should be equal to "/471100/333333"

  # Fails with: Expected the email "Hello" to contain "Bye", but it says "Nothing to click."
  # Fails with: not to contain "Fish & chips", but it does
  # Fails with: not to contain "passord", but it does
  # Fails with: to have the attachment "faktura", but it has "faktura på papir.pdf"
  # Fails with: Expected the email "Hello" to have one link, but it has none
  # Fails with: Expected the email "Invoice" to have one link, but it has 2
  # Fails with: to have one link that contains "a.test", but it has 2
  # Fails with: to have one link that contains "Order", but it has none
  # Fails with: Expected the email "Hello" to match /\d+/, but it says "Nothing to click."
  # Fails with: This step needs an email, and none was sent
  # Fails with: 2 emails were sent. Say which one is "the email" first
  @fails
  Scenario Outline: With <emails>: <step>
    * I send a POST request to "/send?<emails>"
    * <step>

    Examples:
      | emails                  | step                                                   |
      | email=plain             | the email should contain "Bye"                         |
      | email=reset             | the email should not contain "Fish & chips"            |
      | email=reset             | the email should not contain "passord"                 |
      | email=invoice           | the email should have the attachment "faktura"         |
      | email=plain             | I follow the link in the email                         |
      | email=invoice           | I follow the link in the email                         |
      | email=invoice           | I follow the link in the email that contains "a.test"  |
      | email=invoice           | I follow the link in the email that contains "Order"   |
      | email=plain             | I remember the match of "/\d+/" in the email as "code" |
      | none                    | the email should not contain "x"                       |
      | email=reset&email=plain | the email should not contain "passord"                 |
