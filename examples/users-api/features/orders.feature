Feature: Orders

  Background:
    Given a variable "heading" with value:
      """
      "customer": { "name": "Ada Lovelace", "address": { "street_name": "St James's Square", "city": "London" } },
      "placed_at": "{{ $now }}"
      """

  Scenario: An order can be read back by its new id
    When I send a POST request to "/v1/order" with template:
      """
      { {{ heading }}, "order_lines": [{ "reference": "gear", "quantity": 40 }, { "reference": "crank", "quantity": 2 }] }
      """
    Then the response status code should be 201
    When I remember JSON node "root" as "order"
    And I send a GET request to template URL "/v1/order/{{ order.id }}"
    Then the response body contains JSON:
      """
      { "id": "{{ order.id }}", "customer": { "name": "Ada Lovelace" }, "order_lines": [{ "reference": "crank" }] }
      """
    And the order holds 42 articles in all

  Scenario Outline: An order with <fault> is refused
    When I send a POST request to "/v1/order" with template:
      """
      { {{ heading }}, "order_lines": <lines> }
      """
    Then the response status code should be 400
    And the "orders" table should have 0 rows

    Examples:
      | fault           | lines                                    |
      | no lines        | []                                       |
      | a quantity of 0 | [{ "reference": "gear", "quantity": 0 }] |
      | no reference    | [{ "quantity": 1 }]                      |

  Scenario: An unknown order is not found
    When I send a GET request to template URL "/v1/order/{{ $uuid }}"
    Then the response status code should be 404
