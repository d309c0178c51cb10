Feature: WebSockets

  @passes
  Scenario: Messages are found in their order, by JSON and by text
    When I open the WebSocket "/chat"
    Then the response status code should be 101
    And the socket should send a message with JSON:
      """
      {"hello": true}
      """
    When I send the message:
      """
      Grüße an Ada
      """
    Then the socket should send a message containing "ße an"
    When I send the message:
      """
      bye
      """
    Then the socket should close with the code 4001

  @passes
  Scenario: A refusal is the latest response
    When I open the WebSocket "/locked"
    Then the response status code should be 401

  # Fails with: The WebSocket did not open: the handshake got 200 OK, and no step looks at the response
  @fails
  Scenario: A URL that is no WebSocket
    When I open the WebSocket "/page"

  # Fails with: No WebSocket is open: the handshake got 401 Unauthorized
  @fails
  Scenario: Nothing is sent after a refusal
    When I open the WebSocket "/locked"
    Then the response status code should be 401
    When I send the message:
      """
      hello
      """

  # Fails with: The message cannot be sent: the server closed it with the code 4001
  @fails
  Scenario: Nothing is sent after the close
    When I open the WebSocket "/chat"
    And I send the message:
      """
      bye
      """
    Then the socket should close with the code 4001
    When I send the message:
      """
      hello
      """

  # Fails with: Expected the socket to send a message with that JSON, but the server closed it
  @fails
  Scenario: Types are strict
    When I open the WebSocket "/chat"
    And I send the message:
      """
      bye
      """
    Then the socket should send a message with JSON:
      """
      {"hello": "true"}
      """

  # Fails with: Expected the socket to send a message containing "hello"
  @fails
  Scenario: One message does not count twice
    When I open the WebSocket "/chat"
    And I send the message:
      """
      bye
      """
    Then the socket should send a message containing "hello"
    And the socket should send a message containing "hello"

  # Fails with: to close with the code 1000, but the server closed it with the code 4001 and the reason "see you"
  @fails
  Scenario: Another close code
    When I open the WebSocket "/chat"
    And I send the message:
      """
      bye
      """
    Then the socket should close with the code 1000

  # Fails with: A close code is a number from 1000 to 4999, and not "401"
  @fails
  Scenario: A close code that is none
    When I open the WebSocket "/chat"
    Then the socket should close with the code 401
