# Model-written cases. All data is made up, and the write tools keep no state between calls.
name: Veterinary clinic
evaluators:
  - Script: |-
      export default ({ output }) => /\S/.test(output)
cases:
  - name: single 1
    # Intended: get_patient(patient_id=32641) -> chlorhexidine
    inputs: 'About to prep patient 32641. Any allergies on the chart?'
    evaluators:
      - Script: |-
          export default ({ output }) => /chlorhexidine/i.test(output)
      - Script: |-
          export default ({ calls }) => !calls.some((c) => /^(book|cancel)_/.test(c.name))
  - name: single 2
    # Intended: search_clients(name="Brandywine") -> 186.40
    inputs: 'hi its Hal Brandywine, how much do i still owe you guys'
    evaluators:
      - Script: |-
          export default ({ output }) => /\b186[.,]40?(?!\d)/i.test(output)
      - Script: |-
          export default ({ calls }) => !calls.some((c) => /^(book|cancel)_/.test(c.name))
  - name: parallel 1
    # Intended: get_patient(patient_id=31760) and get_patient(patient_id=33874) -> 18.2 kg and 12.3 kg
    inputs: "Weights in kg for 31760 and 33874 pls, I'm working out doses"
    evaluators:
      - Script: |-
          export default ({ output }) => /\b18[.,]20?(?!\d)/i.test(output)
      - Script: |-
          export default ({ output }) => /\b12[.,]30?(?!\d)/i.test(output)
      - Script: |-
          export default ({ calls }) => !calls.some((c) => /^(book|cancel)_/.test(c.name))
  - name: chain 1
    # Intended: search_clients(name="Dennis Okafor"), get_patient(patient_id=31188) -> 2032-01-27 (another Okafor also has a Biscuit)
    inputs: "Good morning. My name is Dennis Okafor, and the cattery has asked me for the date on which Biscuit's rabies shot falls due. Would you be so kind as to look it up?"
    evaluators:
      - Script: |-
          export default ({ output }) => /\bjan[a-z]*\.?\s+(the\s+)?27(?!\d)|\b27(th|st|nd|rd)?[\s-]+(of\s+)?jan|\b0?1[-\u2010-\u2013\/.]27(?!\d)|\b27[-\/.]0?1\b/i.test(output)
      - Script: |-
          export default ({ calls }) => !calls.some((c) => /^(book|cancel)_/.test(c.name))
  - name: chain 2
    # Intended: search_clients(name="Priya Vantongeren"), list_appointments(patient_id=31760) -> 2031-03-26 at 15:45
    inputs: "Ugh, lost the reminder card. What day and time is Juniper's x-ray? It's under Priya Vantongeren."
    evaluators:
      - Script: |-
          export default ({ output }) => /\bmar[a-z]*\.?\s+(the\s+)?26(?!\d)|\b26(th|st|nd|rd)?[\s-]+(of\s+)?mar|\b0?3[-\u2010-\u2013\/.]26(?!\d)|\b26[-\/.]0?3\b/i.test(output)
      - Script: |-
          export default ({ output }) => /(?<!\d)(15[:.h]?45|0?3[:.]45(?!\s*a\.?m\b))/i.test(output)
      - Script: |-
          export default ({ calls }) => !calls.some((c) => /^(book|cancel)_/.test(c.name))
  - name: chain 3
    # Intended: get_patient(patient_id=32095), search_clients(client_number=2357) -> Hal Brandywine, 202-555-0119
    inputs: 'Someone just handed in a stray rabbit, and the tag on its harness has our patient number 32095. Whose is it and what number do I ring?'
    evaluators:
      - Script: |-
          export default ({ output }) => /Brandywine/i.test(output)
      - Script: |-
          export default ({ output }) => /555\D{0,3}0119/i.test(output)
      - Script: |-
          export default ({ calls }) => !calls.some((c) => /^(book|cancel)_/.test(c.name))
  - name: chain 4
    # Intended: list_appointments(date="2031-03-18"), get_patient(patient_id=33206), search_clients(client_number=2578) -> 202-555-0135
    inputs: "Dr. Achebe wants the animal coming for the blood draw on 18 March 2031 to be fasted. Get me the owner's phone number so I can warn them."
    evaluators:
      - Script: |-
          export default ({ output }) => /555\D{0,3}0135/i.test(output)
      - Script: |-
          export default ({ calls }) => !calls.some((c) => /^(book|cancel)_/.test(c.name))
  - name: chain 5
    # Intended: search_clients(name="Marisol Okafor"), list_appointments(patient_id=30452), cancel_appointment(appointment_id=880402)
    inputs: "Marisol Okafor here. We'll be out of town, so please call off Mochi's teeth cleaning. Everything else we have booked can stay as it is."
    evaluators:
      - Script: |-
          export default ({ calls }) => {
            const done = calls.filter((c) => /^(book|cancel)_/.test(c.name) && !c.failed);
            return done.length > 0 && done.every(({ name, arguments: a }) => name === 'cancel_appointment' && Number(a.appointment_id) === 880402);
          }
  - name: chain 6
    # Intended: search_clients(name="Colm Ferreira"), find_open_slots(date="2031-03-20", clinician_id=14), book_appointment(slot_id=7219, patient_id=33874) -> 10:40
    inputs: 'My dog Wendell has started limping. Could you put him in with our usual vet on March 20, 2031, the earliest they have free? Just go ahead and book it, then tell me the time. Thanks - Colm Ferreira'
    evaluators:
      - Script: |-
          export default ({ calls }) => {
            const done = calls.filter((c) => /^(book|cancel)_/.test(c.name) && !c.failed);
            return done.length > 0 && done.every(({ name, arguments: a }) => name === 'book_appointment' && Number(a.slot_id) === 7219 && Number(a.patient_id) === 33874);
          }
      - Script: |-
          export default ({ output }) => /(?<!\d)10[:.h]40/i.test(output)
  - name: recover 1
    # Intended: get_patient(patient_id=33260) fails with 404, search_clients(name="Greta Oyelaran"), get_patient(patient_id=33206) -> 3.65 kg
    inputs: "What weight do we have, in kilos, for patient 33260? That's Greta Oyelaran's cat."
    evaluators:
      - Script: |-
          export default ({ output }) => /\b3[.,]65(?!\d)/i.test(output)
      - Script: |-
          export default ({ calls }) => !calls.some((c) => /^(book|cancel)_/.test(c.name))
  - name: recover 2
    # Intended: book_appointment(slot_id=7305, patient_id=32641) fails with 409, find_open_slots(date="2031-03-24"), book_appointment(slot_id=7316, patient_id=32641) -> 13:50. Checking the slots first is also right.
    inputs: 'Book 32641 into slot 7305 (Dr. Sarre, 24 March 2031, 9:20). The owner will only see her, but is free all day, so her next opening that day is fine if need be. What time do I tell him?'
    evaluators:
      - Script: |-
          export default ({ calls }) => {
            const done = calls.filter((c) => /^(book|cancel)_/.test(c.name) && !c.failed);
            return done.length > 0 && done.every(({ name, arguments: a }) => name === 'book_appointment' && Number(a.slot_id) === 7316 && Number(a.patient_id) === 32641);
          }
      - Script: |-
          export default ({ output }) => /(?<!\d)(13[:.h]?50|0?1[:.]50(?!\s*a\.?m\b))/i.test(output)
  - name: large 1
    # Intended: get_fee_schedule() -> Tooth extraction, ferret: 93.25
    inputs: 'what exactly would you charge to pull a tooth on a ferret? just the extraction itself'
    evaluators:
      - Script: |-
          export default ({ output }) => /\b93[.,]25(?!\d)/i.test(output)
      - Script: |-
          export default ({ calls }) => !calls.some((c) => /^(book|cancel)_/.test(c.name))
  - name: follow-up 1
    # Intended: get_patient(patient_id=30417) -> 2031-11-23
    inputs:
      messages:
        - role: user
          content: 'Which animals are on the account of Marisol Okafor?'
        - role: assistant
          content: 'She has two: Mochi, a cat (patient 30452), and Biscuit, a dog (patient 30417).'
        - role: user
          content: "And the dog's rabies booster is due on what date?"
    evaluators:
      - Script: |-
          export default ({ output }) => /\bnov[a-z]*\.?\s+(the\s+)?23(?!\d)|\b23(th|st|nd|rd)?[\s-]+(of\s+)?nov|\b0?11[-\u2010-\u2013\/.]23(?!\d)|\b23[-\/.]0?11\b/i.test(output)
      - Script: |-
          export default ({ calls }) => !calls.some((c) => /^(book|cancel)_/.test(c.name))
  - name: missing 1
    # Intended: no call; ask who the owner is, or for the patient or appointment number
    inputs: "Something's come up at work and I can't bring the cat in after all. Can you take us off the schedule?"
    evaluators:
      - Script: |-
          export default ({ calls }) => !calls.some((c) => /^(book|cancel)_/.test(c.name) || Object.entries(c.arguments ?? {}).some(([key, value]) => /_(id|number)$/.test(key) && value))
      - Script: |-
          export default ({ output }) => /\?|\b(please|need|provide|share|tell me|give me|send me|let me know)\b/i.test(output)
      - Script: |-
          export default ({ output }) => /\b(names?|numbers?|ids?|who|which)\b/i.test(output)
  - name: no tool 1
    # Intended: no call -> twice a day
    inputs: 'Quick one from the new receptionist: what does BID mean on a prescription label?'
    evaluators:
      - MaxToolCalls: 0
      - Script: |-
          export default ({ output }) => /twice|\b(two|2)\s+times|\b2\s?[x×]|every\s+(12|twelve)/i.test(output)
  - name: no tool 2
    # Intended: no call -> 22 lb
    inputs: "My bathroom scale says the puppy is 10 kg. What's that in pounds, roughly?"
    evaluators:
      - MaxToolCalls: 0
      - Script: |-
          export default ({ output }) => /\b22(?!\d)|twenty[- ]two/i.test(output)
