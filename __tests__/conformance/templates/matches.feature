Feature: Remembering a match, and decoding it

  @passes
  Scenario Outline: The first group, or the whole match: <pattern>
    * I request "reply?body=code:%20bl%C3%A5-42,%20code:%20b-7"
    * I remember the match of "<pattern>" as "found"
    * I request "reply?body={{ found }}"
    * the response body is:
      """
      <found>
      """

    Examples:
      | pattern                | found  |
      | /: (\S+)-(\d+)/        | blå    |
      | /\d+/                  | 42     |
      | /(?>code): .*?(\d++)/u | 42     |
      | /(x)\|-(\d)/           | 4      |
      | /(?<name>b)-/          | b      |

  # Fails with: Expected the response body to match /id: (\d+)/, but it is "none"
  # Fails with: Expected the response body to match /(x)?none/
  # Fails with: it needs delimiters
  @fails
  Scenario Outline: Nothing to remember: <pattern>
    * I request "reply?body=none"
    * I remember the match of "<pattern>" as "found"

    Examples:
      | pattern     |
      | /id: (\d+)/ |
      | /(x)?none/  |
      | none        |

  @passes
  Scenario: What is decoded is escaped for its place
    * I request "reply?body={{ 'a%26b+%C3%A5'|url_decode }}{{ 'Pz4-Jg'|base64_decode }}{{ '&'|url_encode|url_decode }}{{ 'w6U='|base64_decode }}"
    * the response body is:
      """
      a&b+å?>>&&å
      """

  # Fails with: base64_decode cannot read "a b": it is not Base64
  # Fails with: it is not Base64
  # Fails with: base64_decode gives bytes that are not UTF-8 text
  # Fails with: url_decode gives bytes that are not UTF-8 text
  @fails
  Scenario Outline: <text> cannot be decoded
    * a variable "a" with value "{{ '<text>'|<filter> }}"

    Examples:
      | text  | filter        |
      | a b   | base64_decode |
      | YWJjZ | base64_decode |
      | /w==  | base64_decode |
      | %E5   | url_decode    |
