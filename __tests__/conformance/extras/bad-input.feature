Feature: Each step that prepares, sends or prints fails on bad input

  @fails
  Scenario: A header name with a space
    Given the "X Test" request header is "a"

  @fails
  Scenario: A header name with a colon
    Given the "X-Test:" request header contains "a"

  @fails
  Scenario: An empty header name
    Given I add "" header equal to "a"

  @fails
  Scenario: A password from an unset variable
    Given I am authenticating as "a" with password "{{ env.NO_SUCH_VARIABLE }}"

  @fails
  Scenario: The same in the WebApi wording
    Given I am authenticating as "a" with "{{ env.NO_SUCH_VARIABLE }}" password

  @fails
  Scenario: A token from an unset variable
    Given I am using the bearer token "{{ env.NO_SUCH_VARIABLE }}"

  @fails
  Scenario: A form without its header row
    Given the following form parameters are set:
      | city | Oslo |

  @fails
  Scenario: Parts without their table
    Given the following multipart form parameters are set:

  @fails
  Scenario: A query value from an unset variable
    Given the query parameter "a" is "{{ env.NO_SUCH_VARIABLE }}"

  @fails
  Scenario: A query list without its column
    Given the query parameter "a" is:
      | oak |

  @fails
  Scenario: A query table without values
    Given the following query parameters are set:
      | name |
      | a    |

  @fails
  Scenario: A URL without a host
    When I request "http://"

  @fails
  Scenario: A method with a space
    When I request "/echo" using HTTP "GET /other"

  @fails
  Scenario: A client option that is no header
    Given when consuming the endpoint I use the "query/page" of "2"

  @fails
  Scenario: Forgetting a header from an unset variable
    Given I have forgotten to set the "{{ env.NO_SUCH_VARIABLE }}"

  @fails
  Scenario: A scheme that is not HTTP
    When I send a GET request to "file:///notes.txt"

  @fails
  Scenario: A body that is missing
    When I send a 'POST' request to '/echo' with body:

  @fails
  Scenario: Values in three columns
    When I send a POST request to "/echo" with values:
      | a | b | c |

  @fails
  Scenario: Form data as a table
    When I send a POST request to "/echo" with form data:
      | a | b |

  @fails
  Scenario: A page without a host
    When I am on "https://"

  @fails
  Scenario: A page from an unset variable
    When I go to "{{ env.NO_SUCH_VARIABLE }}"

  @fails
  Scenario: A quoted status that differs
    When I request "/echo"
    Then the response code should be "201"

  @fails
  Scenario: Printing before a request
    Then print last response

  @fails
  Scenario: Printing headers before a request
    Then print last response headers

  @fails
  Scenario: Printing curl before a request
    Then print the corresponding curl command

  @fails
  Scenario: A variable from an unknown one
    Given a variable "a" with value "{{ b }}"

  @fails
  Scenario: A section that is not closed
    Given a variable "a" with value "x"
    And a variable "b" with value:
      """
      {{#a}} open
      """

  @fails
  Scenario: Remembering a header that is missing
    When I request "/echo"
    Then I remember the "ETag" response header as "tag"

  @fails
  Scenario: A table under a sentence that takes none
    Given I am not authenticated
      | a |

  @fails
  Scenario: GraphQL variables that are not JSON
    Given I have the following GraphQL variables:
      """
      {id: 1}
      """

  @fails
  Scenario: A GraphQL request without its query
    When I send the following GraphQL request:
