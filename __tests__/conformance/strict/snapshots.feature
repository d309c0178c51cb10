Feature: Snapshots

  @passes
  Scenario: The same body, whatever its key order and its secrets
    * I send a POST request to "reply" with JSON body:
      """
      {"token": "fresh-{{ $uuid }}", "big": 9007199254740993, "a": [1.50]}
      """
    * the response should match its snapshot

  # Fails with: Snapshot name: `Snapshots Another status 1`
  @fails
  Scenario: Another status
    * I request "reply?status=201&body=words"
    * the response should match its snapshot

  @passes
  Scenario: Changing nodes stand as their types
    * I send a POST request to "reply" with JSON body:
      """
      {"id": {{ $int(1, 999) }}, "rows": [{"at": "{{ $now }}", "n": 1}, {"at": null, "n": 2}]}
      """
    * the response should match its snapshot except "id, $.rows[0,1].at"

  # Fails with: "id": <string>
  @fails
  Scenario: A node of another type
    * I send a POST request to "reply" with JSON body:
      """
      {"id": "7"}
      """
    * the response should match its snapshot except "id"

  # Fails with: Expected the JSON node "idd" to exist
  @fails
  Scenario: A node that is missing
    * I send a POST request to "reply" with JSON body:
      """
      {"id": 7}
      """
    * the response should match its snapshot except "idd"
