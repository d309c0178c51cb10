Feature: Each step that prepares, sends or prints fails on bad input

  # Fails with: "X Test" is not a valid header name
  @fails
  Scenario: A header name with a space
    Given the "X Test" request header is "a"

  # Fails with: "X-Test:" is not a valid header name
  @fails
  Scenario: A header name with a colon
    Given the "X-Test:" request header contains "a"

  # Fails with: "" is not a valid header name
  @fails
  Scenario: An empty header name
    Given I add "" header equal to "a"

  # Fails with: The environment variable "NO_SUCH_VARIABLE" is not set
  @fails
  Scenario: A password from an unset variable
    Given I am authenticating as "a" with password "{{ env.NO_SUCH_VARIABLE }}"

  # Fails with: The environment variable "NO_SUCH_VARIABLE" is not set
  @fails
  Scenario: The same in the WebApi wording
    Given I am authenticating as "a" with "{{ env.NO_SUCH_VARIABLE }}" password

  # Fails with: The environment variable "NO_SUCH_VARIABLE" is not set
  @fails
  Scenario: A token from an unset variable
    Given I am using the bearer token "{{ env.NO_SUCH_VARIABLE }}"

  # Fails with: The table needs a column named "name"
  @fails
  Scenario: A form without its header row
    Given the following form parameters are set:
      | city | Oslo |

  # Fails with: This step needs a table: rows such as | a | b | under it
  @fails
  Scenario: Parts without their table
    Given the following multipart form parameters are set:

  # Fails with: The environment variable "NO_SUCH_VARIABLE" is not set
  @fails
  Scenario: A query value from an unset variable
    Given the query parameter "a" is "{{ env.NO_SUCH_VARIABLE }}"

  # Fails with: The table needs a column named "value"
  @fails
  Scenario: A query list without its column
    Given the query parameter "a" is:
      | oak |

  # Fails with: The table needs a column named "value"
  @fails
  Scenario: A query table without values
    Given the following query parameters are set:
      | name |
      | a    |

  # Fails with: "http://" is not an http or https URL
  @fails
  Scenario: A URL without a host
    When I request "http://"

  # Fails with: "GET /other" is not an HTTP method
  @fails
  Scenario: A method with a space
    When I request "/echo" using HTTP "GET /other"

  # Fails with: The client option "query/page" is not supported
  @fails
  Scenario: A client option that is no header
    Given when consuming the endpoint I use the "query/page" of "2"

  # Fails with: The environment variable "NO_SUCH_VARIABLE" is not set
  @fails
  Scenario: Forgetting a header from an unset variable
    Given I have forgotten to set the "{{ env.NO_SUCH_VARIABLE }}"

  # Fails with: "file:///notes.txt" is not an http or https URL
  @fails
  Scenario: A scheme that is not HTTP
    When I send a GET request to "file:///notes.txt"

  # Fails with: This step needs a doc string: lines between """ and """ under it
  @fails
  Scenario: A body that is missing
    When I send a 'POST' request to '/echo' with body:

  # Fails with: This step needs a table of 2 columns, and this one has 3 columns
  @fails
  Scenario: Values in three columns
    When I send a POST request to "/echo" with values:
      | a | b | c |

  # Fails with: This sentence takes no table, so the one under it would be ignored
  @fails
  Scenario: Form data as a table
    When I send a POST request to "/echo" with form data:
      | a | b |

  # Fails with: "https://" is not an http or https URL
  @fails
  Scenario: A page without a host
    When I am on "https://"

  # Fails with: The environment variable "NO_SUCH_VARIABLE" is not set
  @fails
  Scenario: A page from an unset variable
    When I go to "{{ env.NO_SUCH_VARIABLE }}"

  # Fails with: Expected the status to be 201, but it is 200 OK
  @fails
  Scenario: A quoted status that differs
    When I request "/echo"
    Then the response code should be "201"

  # Fails with: There is no response yet: no request has been sent in this scenario
  @fails
  Scenario: Printing before a request
    Then print last response

  # Fails with: There is no response yet: no request has been sent in this scenario
  @fails
  Scenario: Printing headers before a request
    Then print last response headers

  # Fails with: There is no response yet: no request has been sent in this scenario
  @fails
  Scenario: Printing curl before a request
    Then print the corresponding curl command

  # Fails with: The template variable "b" is unknown
  @fails
  Scenario: A variable from an unknown one
    Given a variable "a" with value "{{ b }}"

  # Fails with: The template is malformed: Unclosed section "a"
  @fails
  Scenario: A section that is not closed
    Given a variable "a" with value "x"
    And a variable "b" with value:
      """
      {{#a}} open
      """

  # Fails with: Expected the ETag header to exist, but it is missing
  @fails
  Scenario: Remembering a header that is missing
    When I request "/echo"
    Then I remember the "ETag" response header as "tag"

  # Fails with: This sentence takes no table, so the one under it would be ignored
  @fails
  Scenario: A table under a sentence that takes none
    Given I am not authenticated
      | a |

  # Fails with: The doc string is not valid JSON: expected a key in double quotes but found "i"
  @fails
  Scenario: GraphQL variables that are not JSON
    Given I have the following GraphQL variables:
      """
      {id: 1}
      """

  # Fails with: This step needs a doc string: lines between """ and """ under it
  @fails
  Scenario: A GraphQL request without its query
    When I send the following GraphQL request:

  # Fails with: This step needs a doc string
  @fails
  Scenario: A GraphQL request to an endpoint, without its query
    When I send the following GraphQL request to "/query":
