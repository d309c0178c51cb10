Feature: Helpers for another file

  Background:
    Given the "X-Test" request header is "background"

  @helper
  Scenario: Start
    * I run the scenario "Neighbour"

  @helper
  Scenario: Neighbour
    * I request "/neighbour"
