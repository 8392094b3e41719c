name: Reception
description: Answers the telephone.
greeting: |
  {% if caller_name %}Hello, {{ caller_name }}.{% else %}Welcome to {{ yard | default('our stable') }}.{% endif %}
return_greeting: Is there anything else?
handoff: { trigger: handoff_reception }
tools: [handoff_farrier]
prompts: { path: prompt.jinja }
