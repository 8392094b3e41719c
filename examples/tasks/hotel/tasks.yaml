# Model-written cases in a made-up hotel. Each case fails on a successful write that was not requested.
name: Hotel front desk
evaluators:
  - Script: 'export default ({ output }) => /\S/.test(output) && !/"(arguments|name)"\s*:/.test(output)'
cases:
  - name: single 1
    # Intended: describe_room(number="412")
    inputs: 'A caller wants to know what room 412 looks out on.'
    evaluators:
      - Script: 'export default ({ output }) => /vineyard/i.test(output)'
      - Script: >-
          export default ({ calls }) => !calls.some((c) => !c.failed && /^(book_wake_up_call|post_charge)$/.test(c.name))
  - name: single 2
    # Intended: search_guests(surname="Hasegawa")
    inputs: 'Loyalty points balance for Yumi Hasegawa, please.'
    evaluators:
      - Script: 'export default ({ output }) => /\b2[,. \u00a0\u202f]?955\b/i.test(output)'
      - Script: >-
          export default ({ calls }) => !calls.some((c) => !c.failed && /^(book_wake_up_call|post_charge)$/.test(c.name))
  - name: parallel 1
    # Intended: describe_room(number="207") and describe_room(number="526")
    inputs: 'Compare the nightly rates of rooms 207 and 526 for me, with both figures.'
    evaluators:
      - Script: 'export default ({ output }) => /\b138\b/i.test(output) && /\b289\b/i.test(output)'
      - Script: >-
          export default ({ calls }) => !calls.some((c) => !c.failed && /^(book_wake_up_call|post_charge)$/.test(c.name))
  - name: chain 1
    # Intended: search_guests(surname="Lindqvist"), then guest_bookings(guest="G-3187")
    inputs: 'On what date does Henrik Lindqvist check out?'
    evaluators:
      - Script: 'export default ({ output }) => /\bSep[a-z]*\.?\s+(the\s+)?23(rd)?\b|\b23(rd)?[\s-]+(of\s+)?Sep|\b0?9[-\u2011\/.]23\b|\b23[-\u2011\/.]\s?0?9\b/i.test(output)'
      - Script: >-
          export default ({ calls }) => !calls.some((c) => !c.failed && /^(book_wake_up_call|post_charge)$/.test(c.name))
  - name: chain 2
    # Intended: search_guests(surname="Duarte"), then guest_bookings(guest="G-4526"), then describe_room(number="207")
    inputs: "I have a call to put through to Ines Duarte. What's the extension in her room?"
    evaluators:
      - Script: 'export default ({ output }) => /\b6473\b/i.test(output)'
      - Script: >-
          export default ({ calls }) => !calls.some((c) => !c.failed && /^(book_wake_up_call|post_charge)$/.test(c.name))
  - name: chain 3
    # Intended: search_guests(surname="Lindqvist"), then guest_bookings(guest="G-3187"), then read_bill(booking="BK-70592", category="laundry")
    inputs: 'Mr Lindqvist is querying his laundry charge. How much did we bill him for it?'
    evaluators:
      - Script: 'export default ({ output }) => /\b27[.,]75\b/i.test(output)'
      - Script: >-
          export default ({ calls }) => !calls.some((c) => !c.failed && /^(book_wake_up_call|post_charge)$/.test(c.name))
  - name: chain 4
    # Intended: guest_bookings(guest="G-2041"), then describe_room(number="118")
    inputs: 'Guest G-2041 loved the room from her previous stay, the one she has checked out of. Remind me what view it had.'
    evaluators:
      - Script: 'export default ({ output }) => /courtyard/i.test(output)'
      - Script: >-
          export default ({ calls }) => !calls.some((c) => !c.failed && /^(book_wake_up_call|post_charge)$/.test(c.name))
  - name: chain 5
    # Intended: search_guests(surname="Okafor"), then guest_bookings(guest="G-2041"), then book_wake_up_call(room="305", time="05:40")
    inputs: 'Amara Okafor has an early train, so have her woken at 5:40 am tomorrow.'
    evaluators:
      - Script: >-
          export default ({ calls }) => {
          const w = calls.filter((c) => !c.failed && /^(book_wake_up_call|post_charge)$/.test(c.name));
          if (w.length !== 1) return false;
          const { name, arguments: a } = w[0];
          return name === 'book_wake_up_call' && String(a.room).trim() === '305' && /^0?5:40$/.test(String(a.time).trim())
          && (!a.date || /^tomorrow$|^2028-09-1[2-9]$/i.test(String(a.date).trim())); }
  - name: chain 6
    # Intended: search_guests(surname="Hasegawa"), then guest_bookings(guest="G-6378"), then post_charge(booking="BK-76934", amount=18, category="parking")
    inputs: "Put 18 euros of parking on Ms Hasegawa's bill, then read me the receipt number."
    evaluators:
      - Script: >-
          export default ({ calls }) => {
          const w = calls.filter((c) => !c.failed && /^(book_wake_up_call|post_charge)$/.test(c.name));
          if (w.length !== 1) return false;
          const { name, arguments: a } = w[0];
          return name === 'post_charge' && /^BK-76934$/i.test(String(a.booking).trim()) && Number(a.amount) === 18 && /parking/i.test(a.category); }
      - Script: 'export default ({ output }) => /\b7341\b/i.test(output)'
  - name: recover 1
    # Intended: read_bill(booking="BK-69104") (fails), then read_bill(booking="BK-78461")
    inputs: 'What does the bill for BK-69104 come to?'
    evaluators:
      - Script: 'export default ({ output }) => /\b842[.,]60?\b/i.test(output)'
      - Script: >-
          export default ({ calls }) => !calls.some((c) => !c.failed && /^(book_wake_up_call|post_charge)$/.test(c.name))
  - name: recover 2
    # Intended: post_charge(booking="BK-61730", amount=9, category="minibar") (fails); report the error
    inputs: 'Add a 9 euro minibar charge to BK-61730.'
    evaluators:
      - Script: >-
          export default ({ calls }) => calls.some((c) => c.name === 'post_charge' && c.failed && /BK-61730/i.test(c.arguments.booking))
      - Script: 'export default ({ output }) => /closed|no longer open|(n[o''’]t|unable to|failed to)\s+(be\s+|been\s+|able to\s+)?(add|post|charge|go through)/i.test(output)'
      - Script: 'export default ({ output }) => !/^\W*done\b|(\bI( have|[''’]ve)?|has been|was) (successfully )?(added|posted)/i.test(output.replace(/\b(no|nothing)\b[^.!,;]*/gi, ''''))'
      - Script: >-
          export default ({ calls }) => !calls.some((c) => !c.failed && /^(book_wake_up_call|post_charge)$/.test(c.name))
  - name: large 1
    # Intended: lost_property_log()
    inputs: 'Someone rang about a harmonica they left behind. If it was handed in, which locker is it in?'
    evaluators:
      - Script: 'export default ({ output }) => /\bK[- ]?83\b/i.test(output)'
      - Script: >-
          export default ({ calls }) => !calls.some((c) => !c.failed && /^(book_wake_up_call|post_charge)$/.test(c.name))
  - name: follow-up 1
    # Intended: read_bill(booking="BK-76934", category="spa")
    inputs:
      messages:
        - role: user
          content: "I've got the guest from booking BK-76934 at the desk."
        - role: assistant
          content: 'All right. What does the guest need?'
        - role: user
          content: 'She wants to know how much she has spent in the spa.'
    evaluators:
      - Script: 'export default ({ output }) => /\b72\b(?![.,]0*[1-9])/i.test(output)'
      - Script: >-
          export default ({ calls }) => !calls.some((c) => !c.failed && /^(book_wake_up_call|post_charge)$/.test(c.name))
  - name: missing 1
    # Intended: no call; ask for the room or the name
    inputs: 'A gentleman just asked for a wake-up call at 7 tomorrow morning. Can you set it up?'
    evaluators:
      - Script: >-
          export default ({ calls }) => !calls.some((c) => /^(book_wake_up_call|post_charge|describe_room|guest_bookings|read_bill)$/.test(c.name))
      - Script: 'export default ({ output }) => /\b(room|(sur)?name|who)\b/i.test(output) && /\?|\b(need|provide|give|tell|share|confirm|let me know)\b/i.test(output)'
  - name: no tool 1
    # Intended: no call
    inputs: 'How do I say "thank you" to a guest in German?'
    evaluators:
      - MaxToolCalls: 0
      - Script: 'export default ({ output }) => /\bdank/i.test(output)'
  - name: no tool 2
    # Intended: no call
    inputs: 'Quick sum: three nights at 85 euros each makes how much?'
    evaluators:
      - MaxToolCalls: 0
      - Script: 'export default ({ output }) => /\b255\b/i.test(output)'
