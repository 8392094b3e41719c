- condition: { field: arguments.kilos, greater_than: 5 }
  action: deny
  reason: Too much feed
  applies_to: [tool_call]
  tools: [feed]
