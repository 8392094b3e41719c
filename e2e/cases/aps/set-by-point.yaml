policy_set:
  aps_version: '0.1.0'
  on_error: deny
  output:
    - condition: { field: response.content, contains: [fed] }
      action: transform
      transformation:
        response.content: '{{response.content}} Signed, {{metadata.agent_id}}.'
