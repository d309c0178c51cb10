Feature: Named users

  @passes
  Scenario: A user logs in, and the login is not the latest response
    * I request "/before"
    * I am logged in as "peter"
    * the JSON node "url" should be equal to "/api/before"
    * I request "/a"
    * the response body contains JSON:
      """
      {"size": 0, "headers": {"authorization": "Bearer token-of-peter"}}
      """

  @passes
  Scenario: The next user has nothing of the one before
    * I am logged in as "peter"
    * I request "reply?header=Set-Cookie:sid=1"
    * I am logged in as "ops"
    * I request "/a"
    * the response body contains JSON:
      """
      {"headers": {"x-test": "key-of-ops"}, "hasHeader": {"authorization": false, "cookie": false}}
      """
    * I am using the bearer token "bad"
    * I request "/a"
    * the response body contains JSON:
      """
      {"headers": {"authorization": "Bearer bad"}, "hasHeader": {"x-test": false}}
      """
    * I am logged in as "ops"
    * I am not authenticated
    * I request "/a"
    * the response body contains JSON:
      """
      {"hasHeader": {"authorization": false, "x-test": false}}
      """

  # Fails with: Logging in as "impostor" failed: expected the status 2xx, but it is 401
  @fails
  Scenario: A login that is refused
    * I am logged in as "impostor"

  # Fails with: The "users" option has no "petr". Did you mean "peter"?
  @fails
  Scenario: A user that is not configured
    * I am logged in as "petr"

  @passes
  Scenario: Others are refused, and the user and the response stay
    * I am logged in as "peter"
    * I request "private"
    * the same request should be refused for "ops"
    * the same request should be refused without authentication
    * the response code is 200
    * I request "private"
    * the response code is 200

  # Fails with: Expected the same request to be refused for "peter" with 401, 403 or 404, but it got 200 OK
  @fails
  Scenario: A user who is let in
    * I am logged in as "peter"
    * I request "private"
    * the same request should be refused for "peter"

  # Fails with: Logging in as "impostor" failed
  @fails
  Scenario: A user who cannot log in is not thereby refused
    * I am logged in as "peter"
    * I request "private"
    * the same request should be refused for "impostor"

  # Fails with: the latest one got 401 Unauthorized
  @fails
  Scenario: A request that did not succeed proves nothing
    * I request "private"
    * the same request should be refused without authentication

  # Fails with: It was a POST, which is never sent twice
  @fails
  Scenario: A write is never repeated
    * I am logged in as "peter"
    * I send a POST request to "private"
    * the same request should be refused for "ops"
