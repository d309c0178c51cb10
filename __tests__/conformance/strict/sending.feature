Feature: Sending in the strict dialect

  @passes @derived
  Scenario: A body goes with one request
    * I request "/a" using HTTP POST with JSON body:
      """
      {"pin": 1}
      """
    * I request "/b"
    * the response body contains JSON:
      """
      {"method": "GET", "size": 0, "hasHeader": {"content-type": false}}
      """

  @passes @derived
  Scenario: The named method is sent with a form
    * the following form parameters are set:
      | name | value |
      | city | Oslo |
    * I request "/a" using HTTP PUT
    * the response body contains JSON:
      """
      {"method": "PUT", "body": "city=Oslo"}
      """

  @passes @derived
  Scenario: A form goes with one request
    * the following form parameters are set:
      | name | value |
      | city | Oslo |
    * I request "/a" using HTTP POST
    * I request "/b" using HTTP DELETE
    * the response body contains JSON:
      """
      {"method": "DELETE", "size": 0}
      """

  # Fails with: This sentence sends a GET, but a body, form or file is prepared for the next request
  @fails @derived
  Scenario: A form needs a method
    * the following form parameters are set:
      | name | value |
      | city | Oslo |
    * I request "/a"

  @passes @derived
  Scenario: Any sending sentence takes what is prepared
    * the following form parameters are set:
      | name | value |
      | city | Oslo |
    * I send a POST request to "/a"
    * the response body contains JSON:
      """
      {"body": "city=Oslo"}
      """

  # Fails with: A request has one body, and an earlier step has prepared a form for this one
  @fails @derived
  Scenario: Two bodies for one request
    * the following form parameters are set:
      | name | value |
      | city | Oslo |
    * I send a POST request to "/a" with JSON body:
      """
      {}
      """

  # Fails with: This step prepares a body that no request sends
  @fails
  Scenario: A body that a clean-up prepares, and none sends
    * I request "/a"
    * afterwards the request body is:
      """
      late
      """

  # Fails with: This step prepares a body that no request sends
  @fails @derived
  Scenario: A body that is never sent
    * I request "/a"
    * the request body is:
      """
      late
      """

  @passes @derived
  Scenario: A query is added, and goes with one request
    * the query parameter "limit" is 2
    * I request "/a?page=1"
    * the response body contains JSON:
      """
      {"url": "/api/a?page=1&limit=2"}
      """
    * I request "/a?page=0"
    * the response body contains JSON:
      """
      {"url": "/api/a?page=0"}
      """

  @passes @derived
  Scenario: A name given twice is sent twice
    * the following query parameters are set:
      | name | value |
      | tag | a |
      | tag | b |
    * I request "a"
    * the response body contains JSON:
      """
      {"url": "/api/a?tag=a&tag=b"}
      """

  @passes @derived
  Scenario: A header is replaced
    * the "Authorization" request header is "Bearer one"
    * I set header "authorization" with value "Bearer two"
    * I send a GET request to "/a"
    * the response body contains JSON:
      """
      {"headers": {"authorization": "Bearer two"}}
      """

  @passes @derived
  Scenario: A second login replaces the first
    * I am authenticating as "ada" with password "p"
    * I am using the bearer token "two"
    * I request "/a"
    * the response body contains JSON:
      """
      {"headers": {"authorization": "Bearer two"}}
      """

  @passes @derived
  Scenario: Every header lasts for the scenario
    * I add "X-Test" header equal to "1"
    * I request "/a"
    * I request "/b"
    * the response body contains JSON:
      """
      {"headers": {"x-test": "1"}}
      """

  @passes @derived
  Scenario: A set Content-Type waits for a body
    * the "Content-Type" request header is "application/merge-patch+json"
    * I send a DELETE request to "/a"
    * the response body contains JSON:
      """
      {"hasHeader": {"content-type": false}}
      """
    * I send a PATCH request to "/a" with JSON body:
      """
      {}
      """
    * the response body contains JSON:
      """
      {"headers": {"content-type": "application/merge-patch+json"}}
      """

  @passes @derived
  Scenario: A table of values is JSON
    * I send a POST request to "/a" with values:
      | name | Ada |
    * the response body contains JSON:
      """
      {"headers": {"content-type": "@regExp(#^application/json#)"}}
      """

  @passes @derived
  Scenario: A part has its own type
    * the following multipart form parameters are set:
      | name | value | type |
      | meta | {} | application/json |
    * I send a POST request to "/a"
    * the response body contains JSON:
      """
      {"parts": [{"name": "meta", "type": "application/json"}]}
      """

  @passes @derived
  Scenario: Redirects are not followed, and Location is resolved as in a browser
    * I request "reply?status=302&header=Location:/api/there"
    * the response code is 302
    * I follow the link in the Location response header
    * the response body contains JSON:
      """
      {"url": "/api/there"}
      """

  @passes @derived
  Scenario: A followed 301 keeps DELETE
    * I follow redirects
    * I send a DELETE request to "reply?status=301&header=Location:/api/there"
    * the response body contains JSON:
      """
      {"method": "DELETE", "url": "/api/there"}
      """

  @passes @derived
  Scenario: A link in the body
    * I send a POST request to "reply" with JSON body:
      """
      {"next": "/api/a?page=2"}
      """
    * I follow the link in the JSON node "next"
    * the response body contains JSON:
      """
      {"url": "/api/a?page=2"}
      """

  @passes @derived
  Scenario: Cookies are kept and can be checked
    * I request "reply?header=Set-Cookie:lang=nb"
    * the cookie "lang" should be equal to "nb"
    * I request "/a"
    * the response body contains JSON:
      """
      {"headers": {"cookie": "lang=nb"}}
      """

  # Fails with: The template variable "id" is unknown
  @fails @derived
  Scenario: An unknown name in a template
    * I request "/a/{{ id }}"

  @passes @derived
  Scenario: Date filters
    * a variable "day" with value "2031-02-27T10:00:00Z"
    * I request "/{{ day|date_modify('+2 days')|date('Y-m-d') }}"
    * the response body contains JSON:
      """
      {"url": "/api/2031-03-01"}
      """
