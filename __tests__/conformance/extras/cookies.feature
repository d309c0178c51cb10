Feature: Cookies

  @passes
  Scenario: A cookie is seen also where it is not sent back
    * I request "reply?header=Set-Cookie:lang=nb;Path=/"
    * I request "/a"
    * the JSON node "hasHeader.cookie" should be false
    * the cookie "lang" should exist
    * the cookie "lang" should be equal to "nb"
    * the cookie "other" should not exist
    * I remember the cookie "lang" as "lang"
    * I request "/{{ lang }}"
    * the JSON node "url" should be equal to "/nb"

  @passes
  Scenario: A cookie that a redirect sets is seen
    * I request "reply?status=302&header=Location:/a&header=Set-Cookie:lang=nb"
    * the cookie "lang" should exist

  @passes
  Scenario: A cookie that has expired is gone
    * I request "reply?header=Set-Cookie:a=1&header=Set-Cookie:b=1"
    * I request "reply?header=Set-Cookie:a=;Max-Age=0&header=Set-Cookie:b=;Expires=Thu, 01 Jan 1970 00:00:00 GMT"
    * the cookie "a" should not exist
    * the cookie "b" should not exist

  # Fails with: Expected the cookie "sid" not to exist, but it does
  @fails
  Scenario: A cookie is not deleted under another path
    * I request "reply?header=Set-Cookie:sid=12345;Path=/"
    * I request "reply?header=Set-Cookie:sid=;Path=/other;Max-Age=0"
    * the cookie "sid" should not exist

  # Fails with: Expected the cookie "Lang" to exist, but it is missing (has: lang)
  @fails
  Scenario: A name is exact
    * I request "reply?header=Set-Cookie:lang=nb"
    * the cookie "Lang" should exist

  # Fails with: Expected the cookie "lang" to be
  @fails
  Scenario: A value is exact
    * I request "reply?header=Set-Cookie:lang=nb"
    * the cookie "lang" should be equal to "NB"

  # Fails with: no response has set a cookie that is still good
  @fails
  Scenario: A missing cookie cannot be remembered
    * I request "/a"
    * I remember the cookie "lang" as "lang"

  # Fails with: There is no response yet
  @fails
  Scenario: No cookie is missing before any request
    * the cookie "lang" should not exist

  @passes
  Scenario: A cookie's attributes, in any letter case
    * I request "set?line=sid=1;%20httponly;SameSite=Lax;Path=/Shop"
    * the cookie "sid" should have the attribute "HttpOnly"
    * the cookie "sid" should have the attribute "samesite=lax"
    * the cookie "sid" should have the attribute "Path"
    * the cookie "sid" should have the attribute "path = /Shop"

  # Fails with: to have the attribute "HttpOnly", but it has none.
  # Fails with: but it has none
  # Fails with: but it has SameSite=Lax; SameSite=None.
  # Fails with: but it has Path=/Shop.
  # Fails with: but it has Max-Age=600.
  # Fails with: Expected the cookie "sid" to exist
  @fails
  Scenario Outline: An attribute that is not that cookie's: <lines>
    * I request "set?line=<lines>"
    * the cookie "sid" should have the attribute "<attribute>"

    Examples:
      | lines                                  | attribute    |
      | sid=1&line=b=2;HttpOnly                | HttpOnly     |
      | sid=Partition                          | Partition    |
      | sid=1;SameSite=Lax;SameSite=None       | SameSite=Lax |
      | sid=1;Path=/Shop                       | Path=/shop   |
      | sid=1;Max-Age=600                      | Max-Age=60   |
      | other=1;HttpOnly                       | HttpOnly     |
