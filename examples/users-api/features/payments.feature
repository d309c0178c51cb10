Feature: Paying for an order

  Background:
    Given I send a POST request to "/v1/order" with JSON body:
      """
      {
        "customer": { "name": "Ada Lovelace", "address": { "city": "London" } },
        "placed_at": "{{ $now }}",
        "order_lines": [{ "reference": "gear", "quantity": 40 }]
      }
      """
    And I remember JSON node "id" as "id"

  @helper
  Scenario: Pay
    When I send a POST request to "/v1/order/{{ id }}/payment" with JSON body:
      """
      { "card": "card-of-ada" }
      """

  Scenario: An order is charged once, and the warehouse hears of it
    Given the "payments" mock answers POST "/charges" with 201
      """
      { "id": "charge-1" }
      """
    And the "warehouse" mock answers POST "/events" with 204
    When I run the scenario "Pay"
    Then the JSON node "charge" should be equal to "charge-1"
    And within 5 seconds, the "warehouse" mock should have received POST "/events" with JSON:
      """
      { "type": "order.paid", "order": "{{ id }}" }
      """
    When I run the scenario "Pay"
    Then the response status code should be 409
    And the "payments" mock should have received POST "/charges" 1 time

  Scenario: A declined card leaves the order unpaid
    Given the "payments" mock answers POST "/charges" with 402
    When I run the scenario "Pay"
    Then the response status code should be 402
    When I send a GET request to "/v1/order/{{ id }}"
    Then the JSON node "charge" should not exist

  Scenario: The payment service is down
    Given the "payments" mock drops POST "/charges"
    When I run the scenario "Pay"
    Then the response status code should be 502
