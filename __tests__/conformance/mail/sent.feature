Feature: Which emails were sent

  @passes
  Scenario: Emails that are on their way count, by the envelope and in any letter case
    * I send a POST request to "/send?email=reset&email=invoice&email=plain"
    * 3 emails should have been sent
    * 2 emails should have been sent to "ASE@example.test"
    * 1 email should have been sent to "log@example.test"
    * an email should have been sent to "lee@example.test"
    * an email should have been sent to "ase@example.test" with the subject "Glemt passord på Åsgård"
    * no email should have been sent to "se@example.test"
    * an email should have been sent

  @passes
  Scenario: An email that no step waits for
    * I send a POST request to "/send?email=plain"

  @passes
  Scenario: The next scenario has none of it
    * no email should have been sent
    * no emails should have been sent
    * 0 emails should have been sent

  @passes
  Scenario: within waits for a late email, and sends nothing
    * I send a POST request to "/send?email=plain&after=150"
    * within 10 seconds, an email should have been sent to "lee@example.test"
    * 1 email should have been sent

  # Fails with: Expected an email to have been sent to "ada@example.test", but none was
  # Fails with: to "lee@example.test" with the subject "Hell", but none was
  # Fails with: to "log@example.test" with the subject "Hello", but none was
  # Fails with: Expected no email to have been sent, but 2 were
  # Fails with: Expected no email to have been sent to "LOG@example.test", but 1 was
  # Fails with: Expected 1 email to have been sent, but 2 were
  # Fails with: Expected 2 emails to have been sent to "lee@example.test", but 1 was
  @fails
  Scenario Outline: <step>
    * I send a POST request to "/send?email=reset&email=plain"
    * <step>

    Examples:
      | step                                                                         |
      | an email should have been sent to "ada@example.test"                         |
      | an email should have been sent to "lee@example.test" with the subject "Hell" |
      | an email should have been sent to "log@example.test" with the subject "Hello" |
      | no email should have been sent                                               |
      | no email should have been sent to "LOG@example.test"                         |
      | 1 email should have been sent                                                |
      | 2 emails should have been sent to "lee@example.test"                         |

  # Fails with: is not one email address
  @fails
  Scenario Outline: No email could ever be sent to <address>
    * no email should have been sent to "<address>"

    Examples:
      | address                |
      | lee                    |
      | Lee <lee@example.test> |
      | *@example.test         |

  # Fails with: "some" is not a whole number
  @fails
  Scenario: A count that is no number
    * some emails should have been sent
