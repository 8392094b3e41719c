name: Questions on the ferry manual
cases:
  - name: Dockers' strike
    inputs: For how many weeks did the Kelhaven dockers strike?
    metadata: { answer: '(?<![\d.])11(?:\.0+)?(?!\.?\d)|\beleven\b', page: 5 }
  - name: Orsey overflow queue
    inputs: Where do I wait with my car if the queuing area at the Orsey pier has no room left?
    metadata: { answer: '\bquarry\b', page: 10 }
  - name: Countess builder
    inputs: Where was the Countess of Varra built?
    metadata: { answer: 'gda[n\u0144]sk', page: 14 }
  - name: Trailer drop-off
    inputs: How early do I have to drop off a trailer that's going over on the overnight boat on its own?
    metadata:
      {
        answer: '(?<![\d.])90(?:\.0+)?(?!\.?\d)|\bninety\b|hour and a half|one and a half hours|(?<![\d.])1\.5\s*h|\b1\s*h(?:ours?|r)?\s*(?:and )?30',
        page: 24,
      }
  - name: Rover Pass price
    inputs: How much does the Rover Pass cost?
    metadata: { answer: '(?<![\d.])79(?:\.0+)?(?!\.?\d)|\bseventy[- ]nine\b', page: 29 }
  - name: Hospital form
    inputs: I've got a hospital appointment on the mainland. Which form does my GP need to fill in so I don't pay for the boat?
    metadata: { answer: '\bHT[- ]?7\b', page: 30 }
  - name: Kennel hire
    inputs: How much does it cost to hire a kennel for a crossing?
    metadata: { answer: '(?<![\d.])7\.50?(?!\.?\d)|seven pounds (?:and )?fifty', page: 36 }
  - name: Unclaimed items
    inputs: I left my coat on the boat. How long will you hang on to it before giving it away?
    metadata:
      { answer: '(?:(?<![\d.])10|\bten)[- ]weeks?|(?:(?<![\d.])70|\bseventy)[- ]days', page: 44 }
  - name: Craft commission
    inputs: What commission does the company take on sales from the craft worker's display cabinet in the shop?
    metadata: { answer: '(?<![\d.])8(?:\.0+)?(?!\.?\d)|\beight\b', page: 47 }
  - name: Spare petrol
    inputs: How much extra fuel am I allowed to bring in a jerrycan in my car?
    metadata: { answer: '(?:(?<![\d.])5|\bfive)[- ]?(?:lit(?:re|er)s?|l)\b', page: 51 }
  - name: Linkspan examiners
    inputs: Which consulting engineers make the independent examination of the linkspans?
    metadata: { answer: 'baird\s+(?:and|&)\s+lowe', page: 58 }
  - name: Mainland wave limit
    inputs: How big do the waves have to get before the passenger boat to the mainland stops running?
    metadata: { answer: '(?<![\d.])5\.50?(?!\.?\d)|five and a half|five point five', page: 62 }
  - name: North Pier tank
    inputs: How many litres does the company fuel tank on the North Pier hold?
    metadata:
      {
        answer: '(?<![\d.])240[, ]?000(?:\.0+)?(?!\.?\d)|240 thousand|two hundred (?:and )?forty thousand',
        page: 68,
      }
  - name: Fire code name
    inputs: What code name do they use over the loudspeakers to alert the crew to a possible fire?
    metadata: { answer: '\bashby\b', page: 72 }
  - name: Call-out payment
    inputs: What payment does each crew member receive for turning out on an emergency call-out?
    metadata: { answer: '(?<![\d.])95(?:\.0+)?(?!\.?\d)|\bninety[- ]five\b', page: 76 }
  - name: Relocation costs
    inputs: If I relocate to the islands to work for you, how much will you put towards the move?
    metadata: { answer: '(?<![\d.])4,?200(?:\.0+)?(?!\.?\d)', page: 79 }
  - name: Welfare loans
    inputs: What is the largest interest-free loan the staff welfare fund makes?
    metadata: { answer: '(?<![\d.])1,?250(?:\.0+)?(?!\.?\d)', page: 87 }
  - name: Wifi allowance
    inputs: Is there a data cap on the boat's wifi, and how much is it?
    metadata:
      { answer: '(?<![\d.])350(?:\.0+)?(?!\.?\d)|\bthree hundred (?:and )?fifty\b', page: 90 }
  - name: Company insurer
    inputs: Who is the company's insurer for larger damage claims?
    metadata: { answer: 'seaboard\s+mutual', page: 93 }
  - name: New Lunnay ship
    inputs: What year is Lunnay supposed to get its new boat?
    metadata: { answer: '(?<![\d.])2029(?:\.0+)?(?!\.?\d)', page: 100 }
evaluators:
  - Script: |
      export default ({ output, sources, metadata }) => ({
        answer: new RegExp(metadata.answer, 'i').test(output.replace(/(?<=\d),(?=\d{3})/g, '')),
        page: sources[0]?.page === metadata.page,
      });
