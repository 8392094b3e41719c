name: everyone
start_agent: Farrier
agents: []
handoffs: {}
