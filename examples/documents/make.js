// Writes handbook.pdf and ferry.pdf (100 pages each) and orders.csv (2,000 orders). All are made up.
// Usage: node make.js [FOLDER]
// The datasets beside this file depend on the seeds and on the order of the random draws.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PDFDocument, StandardFonts } from 'pdf-lib';

/** Seeded random choices, so that every run writes the same files. */
function dice(seed) {
  const below = (n) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * n);
  };
  const shuffle = (list) => {
    const rest = [...list];
    return list.map(() => rest.splice(below(rest.length), 1)[0]);
  };
  return { below, shuffle, pick: (list) => list[below(list.length)] };
}

const words = (text) => text.trim().split(/\s+/);
const pad = (number, width) => String(number).padStart(width, '0');

const SITES = words(`Alderwick Birchmoor Coldharrow Dunmere Elmsgate Fernhollow Gorsefield
  Hazelcombe Ivybank Juniperdale Kestrelby Larkstead Millbrack Nettleford Oxenlea Pipersfold
  Quarrendale Rushwater Sedgeholme Thornwold`);
const FIRST = words('Ada Bruno Clara Dev Edith Farid Greta Hugo Ines Jonas Keira Luis Mona');
const STEMS = words('Ash Brad Cald Dray Farn Gold Hart Lang Pem Wex');
const SURNAMES = STEMS.flatMap((s) =>
  words('by ton well ridge ley more wick worth den croft').map((end) => s + end),
);
const PLACES = words(`forge dovecote windmill orchard pond chapel dairy stables sawmill beehives
  footbridge greenhouse bakery cottage flagpole paddock kiln cattle-grid smokehouse well-house`);
const DAYS = words('Monday Tuesday Wednesday Thursday Friday');

const COMMON = [
  'These rules apply to members, employees and contractors alike, and a copy is kept in the site office.',
  'Other sites have their own arrangements, so members who use more than one should read the section for each.',
  'The board reviews this section once a year and announces any change on the notice board before it takes effect.',
  'During harvest the site can be very busy, and members are asked to be patient with staff and with each other.',
  'Records must be made on the day, in ink or in the office system, and be available when the auditor asks for them.',
  'A member who disagrees with a decision should first raise it locally and may then write to the board.',
  'Any exception must be agreed in advance and in writing; a spoken agreement does not bind the cooperative.',
  'Charges appear on the monthly statement and are set against any money that the cooperative owes the member.',
  'In bad weather these arrangements may be suspended at short notice, and those affected will be told by telephone.',
  'New staff are taken through this section in their first week and sign to confirm that they have understood it.',
];

// Each subject has an introduction and six facts. A fact has two wordings; a page uses one.
// f.n(from, step), f.time(hour) and f.place give a different value at every site.
// prettier-ignore
const SUBJECTS = {
  'Deliveries and weighing': (s, f) => [
    `Members may bring grain and pulses to ${s} throughout the season. Every load is weighed on arrival and again on leaving, and the driver receives a ticket that should be kept until the load has been paid for.`,
    [`Intake at ${s} is supervised by ${f.person}.`, `${f.person} is the intake supervisor and has the last word on any load.`],
    [`The gate opens at ${f.time(5)} on working days.`, `On working days, lorries are admitted from ${f.time(5)}.`],
    [`The weighbridge takes vehicles of up to ${f.n(26, 1)} tonnes.`, `No vehicle heavier than ${f.n(26, 1)} tonnes may drive onto the weighbridge.`],
    [`A missed delivery slot is charged at ${f.n(32, 3)} euros.`, `Members who book a slot and fail to arrive pay ${f.n(32, 3)} euros.`],
    [`Waiting drivers queue beside the ${f.place}.`, `When the yard is full, drivers wait by the ${f.place} with their engines off.`],
    [`Samples of each load are retained for ${f.n(40, 5)} days.`, `A sealed sample is taken from each load and discarded after ${f.n(40, 5)} days.`],
  ],
  'Storage and drying': (s, f) => [
    `The stores at ${s} hold crops on behalf of members until they are sold or collected. Crops of the same grade are stored together, so a member gets back the same weight and quality, though not the same grain.`,
    [`The storekeeper is ${f.person}.`, `${f.person} runs the stores and holds the keys to the silos.`],
    [`The silos hold ${f.n(2150, 185)} tonnes in all.`, `Total silo capacity at ${s} is ${f.n(2150, 185)} tonnes.`],
    [`Drying costs ${(f.n(815, 35) / 100).toFixed(2)} euros a tonne.`, `For each tonne that passes through the dryer, the member pays ${(f.n(815, 35) / 100).toFixed(2)} euros.`],
    [`Storage is free for the first ${f.n(21, 2)} days.`, `Rent becomes due once a crop has been in store for ${f.n(21, 2)} days.`],
    [`Bait stations are checked for rodents every ${f.day}.`, `The pest contractor inspects the stores each ${f.day}.`],
    [`Rejected grain is held in the bay behind the ${f.place}.`, `Grain that fails inspection is moved to the shed near the ${f.place}.`],
  ],
  'Machinery hire': (s, f) => [
    `${s} keeps a pool of machines that members may hire for work on their own land. Bookings are taken in the order received, and the hirer is responsible for a machine from collection until it has been checked back in.`,
    [`Bookings are made with ${f.person}.`, `${f.person} keeps the hire diary and confirms each booking.`],
    [`The seed drill costs ${f.n(142, 7)} euros a day.`, `The daily rate for the seed drill is ${f.n(142, 7)} euros.`],
    [`A deposit of ${f.n(325, 25)} euros is required for the baler.`, `Before taking the baler, members leave ${f.n(325, 25)} euros as security.`],
    [`Machines must be returned by ${f.time(16)} on the last day of hire.`, `Hire ends at ${f.time(16)}, and a later return counts as another day.`],
    [`A machine returned unwashed incurs a charge of ${f.n(44, 4)} euros.`, `If staff have to clean a machine, ${f.n(44, 4)} euros is added to the bill.`],
    [`Machines may not be taken more than ${f.n(17, 2)} kilometres from the yard.`, `Insurance covers hired machines within ${f.n(17, 2)} kilometres of ${s}.`],
  ],
  'Safety and emergencies': (s, f) => [
    `Everyone at ${s} shares the duty to keep it a safe place to work. Visitors sign in at the office and wear a bright vest in the yard. Nobody may enter a silo or pit alone, and children must stay in the vehicle.`,
    [`The trained first aider is ${f.person}.`, `Injuries are treated by ${f.person}, who holds the first aid certificate.`],
    [`The fire assembly point is beside the ${f.place}.`, `When the fire alarm sounds, everyone gathers at the ${f.place}.`],
    [`The alarm is tested every ${f.day} at ${f.time(9)}.`, `A test of the alarm takes place at ${f.time(9)} each ${f.day}.`],
    [`Chemical spills are reported on extension ${f.n(4107, 37)}.`, `Anyone who finds a chemical spill must ring extension ${f.n(4107, 37)} at once.`],
    [`Accidents must be reported in writing within ${f.n(12, 3)} hours.`, `The office needs a written account no later than ${f.n(12, 3)} hours after an accident.`],
    [`No more than ${f.n(1250, 150)} litres of diesel may be kept on site.`, `The fuel tank is licensed for ${f.n(1250, 150)} litres of diesel.`],
  ],
  'Membership and meetings': (s, f) => [
    `Farmers in the district around ${s} belong to its local branch. Each member has one vote, whatever the size of the holding, and the branch sends a delegate to the general assembly of the cooperative.`,
    [`The branch is chaired by ${f.person}.`, `${f.person} chairs the branch and signs its minutes.`],
    [`The annual subscription is ${f.n(113, 6)} euros.`, `Members pay dues of ${f.n(113, 6)} euros a year.`],
    [`A vote is valid only if ${f.n(14, 1)} members are present.`, `The quorum for a branch meeting is ${f.n(14, 1)} members.`],
    [`Meetings begin at ${f.time(18)} on the first ${f.day} of the month.`, `The branch meets on the first ${f.day} of each month at ${f.time(18)}.`],
    [`A member who resigns must give ${f.n(35, 5)} days of notice.`, `Membership ends ${f.n(35, 5)} days after a letter of resignation is received.`],
    [`The branch was founded in ${f.n(1921, 3)}.`, `Local farmers first formed the branch in ${f.n(1921, 3)}.`],
  ],
};

function handbookSections() {
  const { shuffle, pick } = dice(11);
  const surnames = shuffle(SURNAMES);
  const orders = new Map();
  return SITES.flatMap((site, i) =>
    Object.entries(SUBJECTS).map(([subject, write], j) => {
      // The site's place, 0 to 19, in an order that is shuffled once for each fact.
      const rank = (fact) => {
        const key = `${subject} ${fact}`;
        if (!orders.has(key)) orders.set(key, shuffle(SITES));
        return orders.get(key).indexOf(site);
      };
      const [intro, ...wordings] = write(site, {
        person: `${pick(FIRST)} ${surnames.pop()}`,
        day: pick(DAYS),
        place: PLACES[rank('place')].replace('-', ' '),
        n: (from, step) => from + step * rank(from),
        time: (hour) => {
          const minutes = hour * 60 + 5 * rank('time');
          return `${pad(Math.floor(minutes / 60), 2)}:${pad(minutes % 60, 2)}`;
        },
      });
      const facts = shuffle(wordings.map(pick));
      const common = shuffle(COMMON);
      const body = [0, 2, 4].map((k) =>
        [facts[k], common[k], facts[k + 1], common[k + 1]].join(' '),
      );
      return { heading: `${i + 1}.${j + 1} ${site}: ${subject}`, paragraphs: [intro, ...body] };
    }),
  );
}

function wrap(text, fits) {
  const lines = [];
  for (const word of words(text)) {
    if (lines.length && fits(`${lines.at(-1)} ${word}`)) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** The manual is prose that a model wrote, with one section for each page. */
function ferrySections() {
  const manual = readFileSync(new URL('ferry-manual.md', import.meta.url), 'utf8');
  return manual
    .split(/^# /m)
    .slice(1)
    .map((section) => {
      const [heading, ...paragraphs] = section.trim().split(/\n+/);
      return { heading, paragraphs };
    });
}

async function toPdf(title, sections) {
  const pdf = await PDFDocument.create({ updateMetadata: false }); // No dates in the file.
  const font = await pdf.embedFont(StandardFonts.Helvetica);
  for (const [index, { heading, paragraphs }] of sections.entries()) {
    const page = pdf.addPage([595, 842]);
    const draw = (text, y, size) => page.drawText(text, { x: 65, y, size, font });
    draw(heading, 760, 16);
    let y = 735;
    for (const paragraph of paragraphs) {
      for (const line of wrap(paragraph, (text) => font.widthOfTextAtSize(text, 11) <= 465)) {
        draw(line, (y -= 16), 11);
      }
      y -= 12;
    }
    draw(`${title}, page ${index + 1}`, 50, 9);
  }
  return pdf.save();
}

const CUSTOMERS = [
  'Adler Hof',
  'Bergmann Agrar',
  'Dorn Dairy',
  'Eichen Farm',
  'Falk Brothers',
  'Gruber Orchards',
  'Huber Gardens',
  'Kranich Estate',
  'Linden Stables',
  'Moser Poultry',
  'Roth Vineyards',
  'Tannen Nursery',
];
const CENTS_A_UNIT = {
  'Wheat seed': 4850,
  'Barley seed': 4190,
  Fertiliser: 3675,
  'Cattle feed': 2240,
  'Baler twine': 2995,
  'Fence posts': 865,
  Lime: 1420,
  'Silage wrap': 8930,
};
const REGIONS = words('North North South South South East West West Central');

function euros(cents) {
  const whole = String(Math.floor(cents / 100)).replace(/\B(?=(\d{3})+$)/g, '.');
  return `${whole},${pad(cents % 100, 2)} \u20ac`;
}

/** The table as a German Excel saves "CSV UTF-8": a byte order mark, semicolons and CRLF. */
function orders() {
  const { below, pick } = dice(29);
  const days = Array.from({ length: 2000 }, () => below(366)).sort((a, b) => a - b);
  const total = { quantity: 0, cents: 0 };
  const rows = days.map((day, i) => {
    const date = new Date(Date.UTC(2024, 0, 1 + day)).toISOString().slice(0, 10);
    const [product, price] = pick(Object.entries(CENTS_A_UNIT));
    const quantity = 1 + below(pick([20, 60, 150]));
    const cents = Math.round((quantity * price * (900 + below(200))) / 1000);
    total.quantity += quantity;
    total.cents += cents;
    return [
      pad(i + 101, 6),
      date.split('-').reverse().join('.'),
      pick(CUSTOMERS),
      pick(REGIONS),
      product,
      quantity,
      euros(cents),
    ];
  });
  const table = [
    ['Wendle Vale Farm Cooperative orders 2024', ...Array(6).fill('')],
    Array(7).fill(''),
    ['Order ID', 'Order Date', 'Customer', 'Sales Region', 'Product', 'Quantity', 'Amount'],
    ...rows,
    ['Total', '', '', '', '', total.quantity, euros(total.cents)],
  ];
  return `\ufeff${table.map((row) => `${row.join(';')}\r\n`).join('')}`;
}

const folder = process.argv[2] ?? '.';
mkdirSync(folder, { recursive: true });
writeFileSync(
  join(folder, 'handbook.pdf'),
  await toPdf('Wendle Vale Farm Cooperative handbook', handbookSections()),
);
writeFileSync(join(folder, 'ferry.pdf'), await toPdf('Ferry manual', ferrySections()));
writeFileSync(join(folder, 'orders.csv'), orders());
