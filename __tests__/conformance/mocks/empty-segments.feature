Feature: A * stands for a segment that has something in it

  # Fails with: to have received GET /rates/*
  @fails
  Scenario Outline: A call to <path>
    * the "rates" mock answers GET "<path>" with 200
    * I request "{{ mocks.rates }}<path>"
    * the "rates" mock should have received GET "<pattern>"

    Examples:
      | path          | pattern        |
      | /rates/       | /rates/*       |
      | /rates//today | /rates/*/today |
