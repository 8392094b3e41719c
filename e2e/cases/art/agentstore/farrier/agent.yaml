agent:
  name: Farrier
  description: Books a visit for new shoes.
  greeting: This is the farrier of {{ yard }}.
handoff: { trigger: handoff_farrier }
voice: { rate: '-4%' }
# This file is absent on purpose, so that the import has a missing prompt to report.
prompts: { path: prompt.jinja }
