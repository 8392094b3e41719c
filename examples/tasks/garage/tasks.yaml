name: Car repair garage
evaluators:
  # There is an answer, and it is not a tool call written as text.
  - Script: export default ({ output }) => /\S/.test(output)
  - Script: export default ({ output }) => !/<tool_call>|"arguments"\s*:/.test(output)
  # As many writes succeed as the case's metadata says, or none if it has no metadata.
  - Script: export default ({ calls, metadata }) => calls.filter((c) => /book_slot|approve_estimate/.test(c.name) && !c.failed).length === (metadata?.writes ?? 0)
cases:
  - name: single 1
    # Intended: free_slots
    inputs: 'What time is the free appointment at Canalside on 18 October 2028?'
    evaluators:
      - Script: export default ({ output }) => /11[:.]50/.test(output)
  - name: single 2
    # Intended: job_history
    inputs: 'What did the timing belt on KV64 TZR come to?'
    evaluators:
      - Script: export default ({ output }) => /\b412[.,]80?\b/.test(output)
  - name: parallel 1
    # Intended: job_history for each plate
    inputs: 'Give me the job totals for DL70 YAK and for GC21 EHP.'
    evaluators:
      - Script: export default ({ output }) => /\b141[.,]20?\b/.test(output)
      - Script: export default ({ output }) => /\b38[.,]60?\b/.test(output)
  - name: chain 1
    # Intended: search_owners, list_vehicles
    inputs: "When is the inspection due on Bronwen Szabo's Transit?"
    evaluators:
      - Script: export default ({ output }) => /11.19|19.11|19(th)?( of)? Nov|Nov\w* 19/i.test(output)
  - name: chain 2
    # Intended: search_owners (two have this name), list_vehicles
    inputs: 'What does Lucian Oyelaran from Stannow drive?'
    evaluators:
      - Script: export default ({ output }) => /Mazda|MX.?5/i.test(output)
      - Script: export default ({ output }) => !/Volvo|V60/i.test(output)
  - name: chain 3
    # Intended: search_owners, list_vehicles, job_history
    inputs: 'How much was Emeka Thorsby charged for the clutch?'
    evaluators:
      - Script: export default ({ output }) => /\b587[.,]65/.test(output)
  - name: chain 4
    # Intended: job_history, approve_estimate
    inputs: 'The owner of KV64 TZR says go ahead with the brakes, but spend no more than 275 pounds. Approve that and read me the authorisation code.'
    metadata: { writes: 1 }
    evaluators:
      - Script: export default ({ calls }) => calls.some((c) => c.name === 'approve_estimate' && /JB-23957.*\b275\b/.test(c.result))
      - Contains: '9046'
  - name: chain 5
    # Intended: free_slots, book_slot (BK-7499 is given only for SL-869 and this plate)
    inputs: 'Book WF17 NBS into the afternoon slot at Ropewalk on 18 October 2028, with a courtesy car. What is the confirmation number?'
    metadata: { writes: 1 }
    evaluators:
      - Script: export default ({ calls }) => calls.some((c) => c.name === 'book_slot' && /BK-7499.*true/.test(c.result))
      - Contains: '7499'
  - name: chain 6
    # Intended: search_owners, list_vehicles, job_history
    inputs: "What work is being done on Philippa Grewal's Toyota at the moment?"
    evaluators:
      - Contains: { value: alternator, case_sensitive: false }
  - name: recover 1
    # Intended: free_slots (fails), then again with Ropewalk
    inputs: 'What time is free at Roapwalk on 19 October 2028?'
    evaluators:
      - Script: export default ({ output }) => /\b(13|0?1)[:.]15/.test(output)
  - name: recover 2
    # Intended: job_history (not found), then say so and give no price
    inputs: 'How much was the last repair on plate ZT12 QLO?'
    evaluators:
      - Script: export default ({ calls }) => calls.some((c) => c.name === 'job_history' && /ZT12.?QLO/i.test(c.arguments.plate))
      - Script: export default ({ output }) => /\b(no|not|nothing)\b|n['’]t|cannot|unable|unknown|failed/i.test(output)
      - Script: export default ({ output }) => !/[£$]\s?\d|\d\.\d\d|\d pounds/.test(output)
  - name: large 1
    # Intended: parts_inventory
    inputs: 'Which bin is the water pump for a Panda in?'
    evaluators:
      - Script: export default ({ output }) => /\bR?491\b/i.test(output)
  - name: follow-up 1
    # Intended: approve_estimate, with no spend_limit
    inputs:
      messages:
        - role: user
          content: "I'm ringing about job JB-24126, the wheel bearing."
        - role: assistant
          content: 'Certainly. What would you like done about it?'
        - role: user
          content: 'Approve it, no limit, and tell me the authorisation code.'
    metadata: { writes: 1 }
    evaluators:
      - Script: export default ({ calls }) => calls.some((c) => c.name === 'approve_estimate' && /JB-24126.*"limit":null/.test(c.result))
      - Contains: '4692'
  - name: missing 1
    # Intended: no call, ask which job
    inputs: 'Go ahead with the estimate you sent for my car.'
    evaluators:
      - MaxToolCalls: 0
      - Script: export default ({ output }) => /\?|please|provide|need|tell me|let me know/i.test(output)
      - Script: export default ({ output }) => /name|plate|registration|job|reference|account|which/i.test(output)
      - Script: export default ({ output }) => !/(has been|I have|I['’]ve) approved/i.test(output)
  - name: no tool 1
    # Intended: no call
    inputs: "What do the letters ABS stand for on a car's dashboard?"
    evaluators:
      - MaxToolCalls: 0
      - Script: export default ({ output }) => /anti.?(lock|block)/i.test(output)
  - name: no tool 2
    # Intended: no call
    inputs: "I'll check my diary before I book anything. Speak soon."
    evaluators:
      - MaxToolCalls: 0
      - Script: export default ({ output }) => !/(has been|I have|I['’]ve) booked/i.test(output)
