Feature: The clock

  @passes
  Scenario: The app and the templates share a time that stands still
    * the time is "2020-01-31 10:00:00"
    * I wait 0.01 seconds
    * I send a GET request to "/now"
    * the JSON node "now" should be equal to "2020-01-31T10:00:00.000Z"
    * the time moves by "+2 hours"
    * I send a GET request to "/now"
    * the JSON node "now" should be equal to "2020-01-31T12:00:00.000Z"
    * the JSON node "now" should be equal to "{{ $now }}"
    * the JSON node "now" should be equal to "{{ $timestamp|date_modify('now') }}"

  @passes
  Scenario: The next scenario has the real time
    * I send a GET request to "/now"
    * the JSON node "now" should be greater than "2025-01-01"

  @passes
  Scenario: A token lasts an hour of that clock
    * the time is "2020-01-02T10:00:00+01:00"
    * I am logged in as "ada"
    * the time moves by "+3599 seconds"
    * I send a GET request to "/me"
    * the JSON node "iat" should be equal to "1577955600"
    * the same request should be refused with an invalid token
    * the time moves by "+1 second"
    * I send a GET request to "/me"
    * the response status code should be 401

  # Fails with: "soon" is not a date
  @fails
  Scenario: A time that is no date
    * the time is "soon"

  # Fails with: date_modify cannot read "a while"
  @fails
  Scenario: A change that is none
    * the time moves by "a while"
