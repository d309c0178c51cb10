Feature: Signed tokens

  @passes
  Scenario: A user's claims go on top of the option's, and invalid tokens are refused
    * I am logged in as "ada"
    * I send a GET request to "/me"
    * the response body contains JSON:
      """
      {"iss": "shop", "sub": "ada", "role": "admin"}
      """
    * the same request should be refused with an invalid token
    * the response status code should be 200

  @passes
  Scenario: A token that has expired
    * I am using a token with the claims:
      """
      {"sub": "ada", "exp": "{{ $now|date_modify('-1 minute')|date('U') }}"}
      """
    * I send a GET request to "/me"
    * the header "X-Reason" should be equal to "jwt expired"

  @passes
  Scenario: A remembered token goes where it is put, and is made invalid there
    * I remember a token as "reset" with the claims:
      """
      {"type": "reset", "iat": null}
      """
    * I send a GET request to "/me?t={{ reset }}&refusal=403"
    * the JSON node "type" should be equal to "reset"
    * the JSON node "iat" should not exist
    * the same request should be refused with an invalid token

  # Fails with: be refused for a token that is expired, with 401 or 403, but it got 200 OK
  # Fails with: for a token that is signed with another key, with 401 or 403, but it got 200 OK
  # Fails with: for a token that is unsigned, with 401 or 403, but it got 200 OK
  # Fails with: but it got 500 Internal Server Error
  # Fails with: but it got 404 Not Found
  @fails
  Scenario Outline: An API that does not refuse each flaw: <path>
    * I am logged in as "ada"
    * I send a GET request to "<path>"
    * the same request should be refused with an invalid token

    Examples:
      | path            |
      | /any-time       |
      | /any-key        |
      | /unsigned-too   |
      | /me?refusal=500 |
      | /me?refusal=404 |

  # Fails with: The latest request carried no token that is signed with the key
  @fails
  Scenario: A token of someone else's cannot be made invalid
    * I am using the bearer token "eyJhbGciOiJIUzI1NiJ9.e30.c2lnbmVk"
    * I send a GET request to "/open"
    * the same request should be refused with an invalid token

  # Fails with: the latest one got 401 Unauthorized
  @fails
  Scenario: A valid token that is refused proves nothing
    * I am using a token with the claims:
      """
      {"iss": "elsewhere"}
      """
    * I send a GET request to "/me"
    * the same request should be refused with an invalid token

  # Fails with: The claims must be a JSON object, but the doc string is a list
  @fails
  Scenario: Claims that are no object
    * I am using a token with the claims:
      """
      ["admin"]
      """

  # Fails with: The claim "exp" must be seconds since 1970, but it is "2020-01-02"
  @fails
  Scenario: A time that is no number
    * I remember a token as "old" with the claims:
      """
      {"exp": "2020-01-02"}
      """
