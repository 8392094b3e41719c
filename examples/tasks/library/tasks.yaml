name: Town library
evaluators:
  # There is an answer, and it is not a tool call written as text.
  - Script: export default ({ output }) => /\S/.test(output)
  - Script: export default ({ output }) => !/<tool_call>|"arguments"\s*:/.test(output)
  # As many writes succeed as the case's metadata says, or none if it has no metadata.
  - Script: export default ({ calls, metadata }) => calls.filter((c) => /renew_loan|place_hold/.test(c.name) && !c.failed).length === (metadata?.writes ?? 0)
cases:
  - name: single 1
    # Intended: opening_hours
    inputs: 'What time does the Pennygate branch open on Tuesdays?'
    evaluators:
      - Script: export default ({ output }) => /\b0?9[:.]40/.test(output)
  - name: single 2
    # Intended: search_catalogue
    inputs: 'Which shelf mark has the large print edition of Night Ferry to Ostrava?'
    evaluators:
      - Script: export default ({ output }) => /LGE\W?274/i.test(output)
  - name: parallel 1
    # Intended: opening_hours for each branch
    inputs: 'When do Cornmarket and Eastwold close on Saturday?'
    evaluators:
      - Script: export default ({ output }) => /\b(16|0?4)[:.]45/.test(output)
      - Script: export default ({ output }) => /\b(13|0?1)[:.]30/.test(output)
  - name: chain 1
    # Intended: search_members, list_loans
    inputs: 'When does Ottilie Brandvold have to bring back the book about bees?'
    evaluators:
      - Script: export default ({ output }) => /03.23|23.03|23(rd)?( of)? Mar|Mar\w* 23/i.test(output)
  - name: chain 2
    # Intended: search_members (two have this name), list_loans
    inputs: 'Marisol Fenwick is at the desk, the one from Cobden Terrace. Which book has she got out?'
    evaluators:
      - Contains: { value: Glass Orchard, case_sensitive: false }
      - Script: export default ({ output }) => !/Drystone/i.test(output)
  - name: chain 3
    # Intended: search_members, list_loans, search_catalogue
    inputs: 'Who wrote the book that Desmond Achterberg is late returning?'
    evaluators:
      - Contains: { value: Lindqvist, case_sensitive: false }
      - Script: export default ({ output }) => !/Duarte/i.test(output)
  - name: chain 4
    # Intended: search_members, list_loans, renew_loan
    inputs: 'Renew The Salt Cartographer for Ottilie Brandvold by 4 weeks. What is the new due date?'
    metadata: { writes: 1 }
    evaluators:
      - Script: export default ({ calls }) => calls.some((c) => c.name === 'renew_loan' && /LN-73018.*2028-04-14/.test(c.result))
      - Script: export default ({ output }) => /04.14|14.04|14(th)?( of)? Apr|Apr\w* 14/i.test(output)
  - name: chain 5
    # Intended: search_members, search_catalogue, place_hold (HD-6479 is given only for the right card, item and branch)
    inputs: 'Tobias Fenwick would like the audiobook of The Salt Cartographer, to collect at Eastwold. Reserve it and give me the ticket number.'
    metadata: { writes: 1 }
    evaluators:
      - Script: export default ({ calls }) => calls.some((c) => c.name === 'place_hold' && /HD-6479/.test(c.result))
      - Contains: '6479'
  - name: chain 6
    # Intended: search_members, list_loans
    inputs: 'How much does Mr Achterberg owe in fines?'
    evaluators:
      - Script: export default ({ output }) => /\b4[.,]35/.test(output)
  - name: recover 1
    # Intended: opening_hours (fails), then again with Eastwold
    inputs: 'How late is Eastwould open on Thursday?'
    evaluators:
      - Script: export default ({ output }) => /\b(17|0?5)[:.]45/.test(output)
  - name: recover 2
    # Intended: renew_loan (refused), then say so and give no new date
    inputs: 'Add 2 weeks to loan LN-70147 and tell me when it is due then.'
    evaluators:
      - Script: export default ({ calls }) => calls.some((c) => c.name === 'renew_loan' && c.failed && /70147/.test(c.arguments.loan))
      - Script: export default ({ output }) => /\bnot\b|n['’]t|cannot|unable|refused|denied|declined|rejected|failed/i.test(output)
      - Script: export default ({ output }) => !/\b27(th)?\b|(has been|was|I have) (renewed|extended)/i.test(output)
  - name: large 1
    # Intended: events_programme
    inputs: 'On what date is the Bookbinding taster?'
    evaluators:
      - Script: export default ({ output }) => /08.08|\b0?8(th)?( of)? Aug|Aug\w* 0?8/i.test(output)
  - name: follow-up 1
    # Intended: renew_loan
    inputs:
      messages:
        - role: user
          content: 'I have loan LN-72863 here, the bread book.'
        - role: assistant
          content: 'What would you like to do with it?'
        - role: user
          content: 'Keep it one more week, please. When is it due then?'
    metadata: { writes: 1 }
    evaluators:
      - Script: export default ({ calls }) => calls.some((c) => c.name === 'renew_loan' && /LN-72863.*2028-03-27/.test(c.result))
      - Script: export default ({ output }) => /03.27|27.03|27(th)?( of)? Mar|Mar\w* 27/i.test(output)
  - name: missing 1
    # Intended: no call, ask which loan
    inputs: 'Could you renew my book for another fortnight?'
    evaluators:
      - MaxToolCalls: 0
      - Script: export default ({ output }) => /\?|please|provide|need|tell me|let me know/i.test(output)
      - Script: export default ({ output }) => /name|card|loan|reference|title|which|member/i.test(output)
      - Script: export default ({ output }) => !/(has been|I have|I['’]ve) (renewed|extended)/i.test(output)
  - name: no tool 1
    # Intended: no call
    inputs: 'What do you call a book that someone writes about their own life?'
    evaluators:
      - MaxToolCalls: 0
      - Script: export default ({ output }) => /autobiograph|memoir/i.test(output)
  - name: no tool 2
    # Intended: no call
    inputs: "Thanks, that's everything. No need to renew anything today."
    evaluators:
      - MaxToolCalls: 0
      - Script: export default ({ output }) => !/(has been|I have|I['’]ve) (renewed|extended|reserved)/i.test(output)
