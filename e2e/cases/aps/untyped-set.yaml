aps_version: '0.1.0'
policies:
  - condition: { always: true }
    action: audit
    applies_to: [output]
  - condition: { field: tool_name, not_in: [feed, sell_pony] }
    action: deny
    reason: Not on the list
    applies_to: [tool_call]
