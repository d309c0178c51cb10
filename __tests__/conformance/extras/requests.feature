Feature: Requests beyond the originals, and sentences of several vocabularies together

  @passes
  Scenario: A bearer token replaces other credentials
    Given I am authenticating as "a" with password "b"
    And I am using the bearer token "t0k"
    When I request "/echo"
    Then the JSON node "headers.authorization" should be equal to "Bearer t0k"

  @passes
  Scenario: Not being authenticated drops the token and the cookies
    Given I am using the bearer token "t0k"
    And I am on "/reply?header=Set-Cookie:visit=1"
    And I go to "/echo"
    And the JSON node "headers.cookie" should be equal to "visit=1"
    When I am not authenticated
    And I go to "/echo"
    Then the JSON node "hasHeader.cookie" should be false
    And the JSON node "hasHeader.authorization" should be false

  @passes
  Scenario: Going to a page follows redirects
    When I go to "/reply?status=302&header=Location:/landing"
    Then the JSON node "url" should be equal to "/landing"

  @passes
  Scenario: GraphQL variables go with the next request only
    Given I have the following GraphQL variables:
      """
      {"id": 9007199254740993}
      """
    When I send the following GraphQL request:
      """
      { a }
      """
    Then the JSON nodes should be equal to:
      | url                  | /api/graphql                                          |
      | headers.content-type | application/json                                      |
      | body                 | {"query":"{ a }","variables":{"id":9007199254740993}} |
    When I send the following GraphQL request:
      """
      { b }
      """
    Then the JSON node "body" should be equal to '{"query":"{ b }"}'

  @passes
  Scenario: A GraphQL request names its endpoint
    When I send the following GraphQL request to "/echo?v=2":
      """
      { a }
      """
    Then the JSON nodes should be equal to:
      | url  | /api/echo?v=2     |
      | body | {"query":"{ a }"} |

  @passes
  Scenario: The dialect decides, however the sentence is quoted
    When I send a 'post' request to '/echo' with body:
      """
        padded  
      """
    Then the JSON node "body" should be equal to "padded"
    When I send a 'GET' request to '/reply?status=302&header=Location:/landing'
    Then the response code is 200

  @passes
  Scenario: Headers reach every sending sentence, for as long as their own sentence says
    Given the "X-One" request header is "1"
    And I set header "X-Two" with value "2"
    And I add "X-Test" header equal to "3"
    When I request "/echo"
    Then the JSON should be a superset of:
      """
      {"headers": {"x-one": "1", "x-two": "2", "x-test": "3"}}
      """
    When I send a GET request to "/echo"
    Then the JSON should be a superset of:
      """
      {"headers": {"x-one": "1", "x-two": "2"}, "hasHeader": {"x-test": false}}
      """

  # Fails with: The body that an earlier step prepared belongs to imbo's vocabulary, and this sentence would not send it
  @fails
  Scenario: Another vocabulary does not send a prepared body
    Given the request body is:
      """
      parcel
      """
    When I send a POST request to "/echo"

  # Fails with: The query that an earlier step prepared belongs to imbo's vocabulary, and this sentence would not send it
  @fails
  Scenario: Nor a prepared query
    Given the query parameter "page" is 2
    When I send a POST request to "/echo" with body:
      """
      parcel
      """

  @passes
  Scenario: A body that was sent does not hold up another vocabulary
    Given I request "/echo" using HTTP POST with body:
      """
      parcel
      """
    When I send a GET request to "/echo"
    Then the JSON node "size" should be equal to 0

  # Fails with: This sentence sends no body
  @fails
  Scenario: In webapi a doc string under the short sentence is not dropped in silence
    When I send a 'POST' request to '/echo'
      """
      parcel
      """

  @passes
  Scenario: A template value that starts with @ uploads no file
    Given a variable "who" with value "@files/parts/weight.xsd"
    When I send a POST request to "/echo" with parameters:
      | key | value     |
      | who | {{ who }} |
    Then the JSON node "body" should be equal to "who=%40files%2Fparts%2Fweight.xsd"

  @passes
  Scenario: A template value cannot climb the path
    Given a variable "id" with value ".."
    When I send a GET request to "/users/{{ id }}/posts"
    Then the JSON node "url" should be equal to "/api/users/%2E%2E/posts"

  @passes
  Scenario: A template value stays one field of a form
    Given a variable "v" with value "a&b=c+d"
    When I send a POST request to "/echo" with form data:
      """
      v={{ v }}
      """
    Then the JSON node "body" should be equal to "v=a%26b%3Dc%2Bd"

  @passes
  Scenario: Escaped quotes inside a doc string arrive as written
    When I send a POST request to "/echo" with body:
      """
      ["\"\"\""]
      """
    Then the JSON node "size" should be equal to 10
