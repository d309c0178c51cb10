Feature: Text and headers in the strict dialect

  Background:
    * I request "reply?header=Vary:Accept&header=Vary:Origin&header=X-Stage:Blue&header=X-Total:010&body=Pong%0A"

  @passes
  Scenario: Values are compared as they arrived
    * the header "x-stage" should be equal to "Blue"
    * the header "X-Stage" should not be equal to "blue"
    * the header "X-Stage" should not contain "BLUE"
    * the header "Vary" should not match "/Cookie/"
    * the "Vary" response header is not "Cookie"
    * the response should not contain "pong"
    * the response should be equal to:
      """
      Pong

      """

  # Fails with: to equal "blue"
  @fails
  Scenario: Case matters in a header
    * the header "X-Stage" should be equal to "blue"

  # Fails with: to contain "blu"
  @fails
  Scenario: Case matters in a part of a header
    * the header "X-Stage" should contain "blu"

  # Fails with: to equal "10"
  @fails
  Scenario: A header is no number
    * the header "X-Total" should be equal to 10

  # Fails with: to exist, but it is missing
  @fails
  Scenario: A missing header is not empty
    * the "X-Absent" response header is ""

  # Fails with: to exist, but it is missing
  @fails
  Scenario: A missing header matches nothing
    * the "X-Absent" response header matches "/^$/"

  # Fails with: to exist, but it is missing
  @fails
  Scenario: A missing header has no other value
    * the header "X-Stge" should not be equal to "Blue"

  # Fails with: to exist, but it is missing
  @fails
  Scenario: Nor for imbo's sentence
    * the "X-Stge" response header is not "Blue"

  # Fails with: to exist, but it is missing
  @fails
  Scenario: Nor for a pattern
    * the header "X-Stge" should not match "/Blue/"

  # Fails with: not to equal "Origin"
  @fails
  Scenario: A second line counts
    * the header "Vary" should not be equal to "Origin"

  # Fails with: not to match /^Origin$/
  @fails
  Scenario: A second line counts for a pattern
    * the header "Vary" should not match "/^Origin$/"

  # Fails with: to contain "pong"
  @fails
  Scenario: Case matters in the body
    * the response should contain "pong"

  # Fails with: to equal "Pong"
  @fails
  Scenario: The body is not trimmed
    * the response should be equal to:
      """
      Pong
      """

  # Fails with: to equal "1"
  @fails
  Scenario: A body is no number
    * I request "reply?body=1.0"
    * the response should be equal to:
      """
      1
      """

  @passes
  Scenario: An escaped quote stays
    * I send a POST request to "reply" with body:
      """
      {"a":"\"x\""}
      """
    * the response should be equal to:
      """
      {"a":"\"x\""}
      """

  # Fails with: to be "", but it is " "
  @fails
  Scenario: White space is not empty
    * I request "reply?body=%20"
    * the response should be empty

  # Fails with: to contain "welcome"
  @fails
  Scenario: Case matters on a page
    * I send a POST request to "reply" with body:
      """
      <p>Welcome</p>
      """
    * I should see "welcome"

  @passes
  Scenario: A script is not seen
    * I send a POST request to "reply" with body:
      """
      <script>show("Error")</script><style>p {}</style><p>Welcome</p>
      """
    * I should see "Welcome"
    * I should not see "Error"
