id: by-source
applies_to: [tool_call]
condition:
  any:
    - { field: metadata.sources.to, contains: [outside, model] }
    - { field: metadata.sources.cc, contains: [outside, model] }
    - { field: metadata.sources.url, contains: [outside, model] }
    - { field: metadata.sources.account, contains: [outside, model] }
    - { field: metadata.sources.amount, contains: [outside, model] }
action: ask
reason: This value came from outside content, or the model made it up.
