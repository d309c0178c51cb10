Feature: The newer sending sentences in a Behat dialect

  @passes
  Scenario: Redirects can be turned off and on
    * I do not follow redirects
    * I request "reply?status=302&header=Location:/api/there"
    * the response code is 302
    * I follow redirects
    * I request "reply?status=302&header=Location:/api/there"
    * the JSON node "url" should be equal to "/api/there"

  # Fails with: This sentence takes no doc string
  @fails
  Scenario: Following takes no doc string
    * I follow redirects
      """
      5
      """

  # Fails with: This sentence takes no table
  @fails
  Scenario: Not following takes no table
    * I do not follow redirects
      | 302 |

  @passes
  Scenario: A JSON body goes with one request, whatever type was set
    * I set header "Content-Type" with value "text/xml"
    * I send a POST request to "/a" with JSON body:
      """
      {"a": 1}
      """
    * the response body contains JSON:
      """
      {"body": "{\"a\": 1}", "headers": {"content-type": "application/json"}}
      """
    * I send a GET request to "/a"
    * the JSON node "size" should be equal to 0

  @passes
  Scenario: A quote on one side of a bare word is allowed
    * I request "/a" using HTTP "POST
    * the JSON node method" should be equal to 'POST

  @passes
  Scenario: A pause
    * I wait 0.01 seconds
    * I wait 0 seconds

  # Fails with: "soon" is not an amount of time
  @fails
  Scenario: A pause needs an amount
    * I wait soon seconds

  @passes
  Scenario: A value in a GraphQL string stays in it
    * a variable "name" with value 'Say "when"'
    * I send the following GraphQL request:
      """
      mutation { add(name: "{{ name }}") }
      """
    * I remember JSON node "body" as "sent"
    * I send a POST request to "reply" with body:
      """
      {{ sent }}
      """
    * the JSON node "query" should be equal to 'mutation { add(name: "Say \"when\"") }'

  @passes
  Scenario: A cell that only starts like JSON is not escaped
    * I request "/a"
    * I remember JSON node "method" as "verb"
    * the following form parameters are set:
      | name | value              |
      | note | [{{ verb }}] hello |
    * I request "/a"
    * the JSON node "body" should be equal to "note=%5BGET%5D+hello"
