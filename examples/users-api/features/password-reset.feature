Feature: Resetting a password by email

  Background:
    Given there are Users with the following details:
      | id  | username | email            | password        |
      | ada | ada      | ada@example.test | analytical-1843 |

  @helper
  Scenario: Ada asks for a link
    When I send a POST request to "/password-resets" with JSON body:
      """
      { "username": "ada" }
      """
    Then the response code is 202
    And within 5 seconds, an email should have been sent to "ada@example.test" with the subject "Choose a new password"
    And I remember the match of "#/password-resets/\S+#" in the email as "link"

  Scenario: The link sets a new password, once
    Given I run the scenario "Ada asks for a link"
    When I follow the link in the email
    Then the JSON node "username" should be equal to "ada"
    When I send a PUT request to "{{ link }}" with JSON body:
      """
      { "password": "bernoulli-numbers" }
      """
    Then the response code is 204
    When I send a PUT request to "{{ link }}" with JSON body:
      """
      { "password": "a-second-thought" }
      """
    Then the response code is 410
    And I am successfully logged in with username: "ada", and password: "bernoulli-numbers"

  @clock
  Scenario: The link expires after 30 minutes
    Given the time is "2031-04-09 10:00"
    And I run the scenario "Ada asks for a link"
    And the email should contain "good for 30 minutes"
    When the time moves by "+29 minutes 59 seconds"
    And I follow the link in the email
    Then the response code is 200
    When the time moves by "+1 second"
    And I follow the link in the email
    Then the response code is 410

  Scenario: An empty password is refused, and the link stays good
    Given I run the scenario "Ada asks for a link"
    When I send a PUT request to "{{ link }}" with JSON body:
      """
      { "password": "" }
      """
    Then the response code is 400
    When I follow the link in the email
    Then the response code is 200

  Scenario: A link that was never sent is no good
    When I send a GET request to "/password-resets/guessed"
    Then the response code is 410
    And the JSON node "message" should contain "expired"

  Scenario: An unknown name gets the same response, and no email
    When I send a POST request to "/password-resets" with JSON body:
      """
      { "username": "nobody" }
      """
    Then the response code is 202
    And no email should have been sent
