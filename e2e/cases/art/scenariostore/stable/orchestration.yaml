name: stable
start_agent: Reception
agents: [Reception, Farrier]
template_vars: { yard: Oak Farm }
handoffs:
  - from: Reception
    to: Farrier
    tool: handoff_farrier
    type: announced
    handoff_condition: When a horse needs shoes.
  - { from: Farrier, to: Reception, tool: handoff_reception, type: discrete }
