Feature: Event streams

  @passes
  Scenario: Events are found in their order, by name and by content
    When I open the event stream "/reply?header=Content-Type:text/event-stream&body=data:a%0A%0Aevent:sold%0Adata:{%22id%22:7,%22n%22:1}%0A%0A"
    Then the response code is 200
    And the stream should send the event "message"
    And the stream should send the event "sold" with JSON:
      """
      {"id": 7}
      """

  # Fails with: is no event stream
  @fails
  Scenario: A response that is no event stream
    When I open the event stream "/echo"

  # Fails with: but the server ended it
  @fails
  Scenario: One event does not count twice
    When I open the event stream "/reply?header=Content-Type:text/event-stream&body=data:a%0A%0A"
    Then the stream should send the event "message"
    And the stream should send the event "message"

  # Fails with: the event "message" with that JSON
  @fails
  Scenario: Types are strict
    When I open the event stream "/reply?header=Content-Type:text/event-stream&body=data:{%22id%22:7}%0A%0A"
    Then the stream should send the event "message" with JSON:
      """
      {"id": "7"}
      """

  @passes
  Scenario: A stream in response to a POST stays open
    When I open the event stream "/reply?header=Content-Type:text/event-stream&status=201&body=data:a%0A%0A" with JSON body:
      """
      {"prompt": "Hello"}
      """
    Then the response code is 201
    And the stream should send the event "message"

  # Fails with: The doc string is not valid JSON
  @fails
  Scenario: A body that is not JSON
    When I open the event stream "/reply?header=Content-Type:text/event-stream" with JSON body:
      """
      {prompt}
      """

  @passes
  Scenario: The events of an ordinary response
    When I send a POST request to "/reply?header=Content-Type:text/event-stream&body=data:{%22t%22:1}%0A%0Aevent:done%0Adata:%0A%0A"
    Then the stream should send the event "message" with JSON:
      """
      {"t": 1}
      """
    And the stream should send the event "done"

  # Fails with: The latest response is none either: its Content-Type is application/json
  @fails
  Scenario: The events of an earlier response do not count for a later one
    When I send a POST request to "/reply?header=Content-Type:text/event-stream&body=data:a%0A%0Adata:b%0A%0A"
    Then the stream should send the event "message"
    When I send a POST request to "/echo"
    Then the stream should send the event "message"
