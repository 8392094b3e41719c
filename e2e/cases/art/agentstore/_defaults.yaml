model: { deployment_id: cloud-model, temperature: 0.4, max_tokens: 200 }
voice: { name: calm, rate: '+0%' }
session:
  turn_detection: { silence_duration_ms: 700 }
template_vars: { yard: the yard }
