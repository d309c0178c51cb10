Feature: What goes with a request in the strict dialect

  @passes
  Scenario: A body is untouched, and has no type
    * I send a POST request to "/a" with body:
      """
        two spaces
      """
    * the response body contains JSON:
      """
      {"body": "  two spaces", "hasHeader": {"content-type": false}}
      """

  # Fails with: This sentence sends no body
  @fails
  Scenario: A doc string needs a sentence that sends it
    * I send a POST request to "/a"
      """
      lost
      """

  # Fails with: The doc string is not valid JSON
  @fails
  Scenario: A JSON body must be JSON
    * I send a POST request to "/a" with JSON body:
      """
      {"a": 1,}
      """

  @passes
  Scenario: A type of another family does not hide JSON
    * the "Content-Type" request header is "text/plain"
    * I send a POST request to "/a" with JSON body:
      """
      {}
      """
    * the JSON node "headers.content-type" should be equal to "application/json"
    * I send a POST request to "/a" with body:
      """
      words
      """
    * the JSON node "headers.content-type" should be equal to "text/plain"

  @passes
  Scenario: The type of a JSON body goes with that request alone
    * I request "/a" using HTTP POST with JSON body:
      """
      {}
      """
    * I request "/a" using HTTP POST with body:
      """
      words
      """
    * the JSON node "hasHeader.content-type" should be false

  @passes
  Scenario: A JSON type does not hide a form
    * the "Content-Type" request header is "application/json"
    * the following form parameters are set:
      | name | value |
      | tag  | a     |
      | tag  | b c   |
    * I send a POST request to "/a"
    * the response body contains JSON:
      """
      {"body": "tag=a&tag=b+c", "headers": {"content-type": "application/x-www-form-urlencoded"}}
      """

  @passes
  Scenario: A multipart type keeps our boundary
    * the "Content-Type" request header is "multipart/related; boundary=theirs; type=x"
    * I attach "files/memo.txt" to the request as "memo"
    * the following form parameters are set:
      | name | value |
      | tag  | a     |
      | tag  | b     |
    * I send a PUT request to "/a"
    * the JSON node "headers.content-type" should match "#^multipart/related; type=x; boundary=[0-9a-f]+$#"
    * the response body contains JSON:
      """
      {"parts": [{"name": "memo", "filename": "memo.txt"}, {"name": "tag", "text": "a"}, {"name": "tag", "text": "b"}]}
      """
    * I request "/a"
    * the JSON node "size" should be equal to 0

  @passes
  Scenario: A file takes any type that is set, but not over the one that its step names
    * the "Content-Type" request header is "text/csv"
    * I send "files/memo.txt" to "/a" using HTTP PUT
    * the JSON node "headers.content-type" should be equal to "text/csv"
    * I send "files/memo.txt" as "text/markdown" to "/a" using HTTP PUT
    * the JSON node "headers.content-type" should be equal to "text/markdown"

  @passes
  Scenario: The guessed type of a file does not last
    * I send "files/memo.txt" to "/a" using HTTP PUT
    * the JSON node "headers.content-type" should be equal to "text/plain"
    * I send a POST request to "/a" with body:
      """
      x
      """
    * the JSON node "hasHeader.content-type" should be false

  @passes
  Scenario: A part with a file name is typed by it, and an empty cell sets nothing
    * the following multipart form parameters are set:
      | name | value | filename | type |
      | list | a,b   | list.csv |      |
      | note | hello |          |      |
    * I send a POST request to "/a"
    * the response body contains JSON:
      """
      {"parts": [{"name": "list", "filename": "list.csv", "type": "text/csv"}, {"name": "note", "filename": null, "type": null}]}
      """

  # Fails with: The table has a column named "tpye"
  @fails
  Scenario: A part has no other columns
    * the following multipart form parameters are set:
      | name | value | tpye     |
      | a    | b     | text/csv |

  @passes
  Scenario: Form data is not read as PHP reads it
    * I send a POST request to "/a" with form data:
      """
      tag=a
      tag=b
      list[]=c
      """
    * the JSON node "body" should be equal to "tag=a&tag=b&list%5B%5D=c"

  @passes
  Scenario: A parameter that is given twice is sent twice
    * I send a GET request to "/a?x=1" with parameters:
      | key | value |
      | tag | a     |
      | tag | b     |
    * the JSON node "url" should be equal to "/api/a?x=1&tag=a&tag=b"

  @passes
  Scenario: A list in a query repeats its name
    * the query parameter "tag" is:
      | value |
      | a     |
      | b     |
    * I send a GET request to "/a"
    * the JSON node "url" should be equal to "/api/a?tag=a&tag=b"

  @passes
  Scenario: Values are not escaped as PHP escapes them
    * I send a POST request to "/a" with values:
      | path | /é |
    * the JSON node "body" should be equal to '{"path":"/é"}'

  # Fails with: The table has the key "a" twice
  @fails
  Scenario: A key of the values cannot be repeated
    * I send a POST request to "/a" with values:
      | a | 1 |
      | a | 2 |

  # Fails with: A request has one body, and an earlier step has prepared a body
  @fails
  Scenario: Two bodies in a row
    * the request body is:
      """
      one
      """
    * the request body is:
      """
      two
      """

  # Fails with: A request has one body, and an earlier step has prepared a body
  @fails
  Scenario: A form after a body
    * the request body is:
      """
      one
      """
    * the following form parameters are set:
      | name | value |
      | a    | b     |

  # Fails with: A request has one body, and an earlier step has prepared a body
  @fails
  Scenario: A file after a body
    * the request body is:
      """
      one
      """
    * I attach "files/memo.txt" to the request as "memo"

  # Fails with: This sentence sends a GET, but a body, form or file is prepared
  @fails
  Scenario: A page is not sent a body
    * the request body is:
      """
      one
      """
    * I go to "/a"

  # Fails with: This step prepares a query that no request sends
  @fails
  Scenario: A query that is never sent
    * I request "/a"
    * the query parameter "page" is 2

  @passes
  Scenario: Text goes out in the charset that is declared
    * the "Content-Type" request header is "text/plain; charset=ISO-8859-1"
    * I send a POST request to "/a" with body:
      """
      café
      """
    * the JSON node "size" should be equal to 4

  @passes
  Scenario: A form goes out in the charset that is declared
    * the "Content-Type" request header is "application/x-www-form-urlencoded; charset=ISO-8859-1"
    * I send a POST request to "/a" with form data:
      """
      name=café
      """
    * the JSON node "body" should be equal to "name=caf%E9"

  # Fails with: The body holds "日", which the charset ISO-8859-1
  @fails
  Scenario: Text that the charset cannot express
    * the "Content-Type" request header is "text/plain; charset=ISO-8859-1"
    * I send a POST request to "/a" with body:
      """
      é日
      """

  # Fails with: The charset "klingon" is unknown
  @fails
  Scenario: A charset that is unknown
    * the "Content-Type" request header is "application/json; charset=klingon"
    * I send a POST request to "/a" with JSON body:
      """
      {}
      """

  @passes
  Scenario: Only one sentence adds to a header
    * the "X-Test" request header is "1"
    * when consuming the endpoint I use the "headers/X-Test" of "2"
    * the "X-Test" request header contains "3"
    * I request "/a"
    * the JSON node "headers.x-test" should be equal to "2, 3"

  @passes
  Scenario: A password grant replaces a token, and leaves the form alone
    * I am using the bearer token "old"
    * the following form parameters are set:
      | name | value |
      | a    | b     |
    * I get an OAuth token using password grant from "token" with "u" and "testpass" in scope "" using client ID ""
    * I send a POST request to "/a"
    * the response body contains JSON:
      """
      {"body": "a=b", "headers": {"authorization": "Bearer grant_type.password_password.testpass_username.u"}}
      """

  @passes
  Scenario: A followed 303 becomes a GET
    * I follow redirects
    * I send a PUT request to "reply?status=303&header=Location:/api/there" with JSON body:
      """
      {}
      """
    * the response body contains JSON:
      """
      {"method": "GET", "size": 0, "hasHeader": {"content-type": false}}
      """

  @passes
  Scenario: A followed 302 keeps a PUT and its body
    * I follow redirects
    * I send a PUT request to "reply?status=302&header=Location:/api/there" with JSON body:
      """
      {}
      """
    * the response body contains JSON:
      """
      {"method": "PUT", "body": "{}"}
      """

  @passes
  Scenario: A relative link starts at its response
    * I request 'deep/reply?body={"next":"../other?page=2"}'
    * I follow the link in the JSON node "next"
    * the JSON node "url" should be equal to "/api/other?page=2"

  # Fails with: Expected the JSON node "next" to be a link, but it is null
  @fails
  Scenario: A link that is null
    * I request 'reply?body={"next":null}'
    * I follow the link in the JSON node "next"

  # Fails with: "file:///etc/hosts" is not an http or https URL
  @fails
  Scenario: A link that is no web address
    * I request 'reply?body={"next":"file:///etc/hosts"}'
    * I follow the link in the JSON node "next"

  @passes
  Scenario: A clean-up may be refused
    * afterwards I send a DELETE request to "reply?status=404"
    * afterwards I send a DELETE request to "reply?status=500"
    * I request "/a"

  @passes
  Scenario: Fields, parts and files go in the order in which they were written
    Given the following form parameters are set:
      | name       | value |
      | operations | {}    |
    And I attach "files/memo.txt" to the request as "0"
    And the following form parameters are set:
      | name | value |
      | map  | {}    |
    And the following multipart form parameters are set:
      | name | value |
      | last | 1     |
    When I send a POST request to "/upload"
    Then the JSON should be a superset of:
      """
      {"parts": [{"name": "operations"}, {"name": "0"}, {"name": "map"}, {"name": "last"}]}
      """

  @passes
  Scenario: A file that is written first in a table of parameters goes first
    When I send a POST request to "/upload" with parameters:
      | key   | value           |
      | memo  | @files/memo.txt |
      | title | Memo            |
    Then the JSON node "parts[0].name" should be equal to "memo"

  @passes
  Scenario: So does a file in the first column of form data
    When I send a multipart POST request to "/upload" with form data:
      | filePath       | title |
      | files/memo.txt | Memo  |
    Then the JSON node "parts[0].name" should be equal to "uploadedFile"
