// The releases whose programs must keep working, and the few of their tests that `npm run test:released` skips.
//
// A test may be skipped only if it held a wrong result or a needless refusal, or if its mock can't answer a request
// that the package now makes, and today's copy of the test passes. Each pattern is matched against a test's full name.

const unmarkedMlItem = {
  reason: 'An item with a scaled ML code was not marked, so jBASE would have compared its numbers unscaled.',
  tests: [/ ml2,\$z /],
};

const skippedInFirst = [
  unmarkedMlItem,
  {
    reason:
      "JSON Schema left out a pattern with a lookahead, and a date's pattern, so it passed what validate refuses.",
    tests: [/Ajv agrees with validate/, /a pattern is kept only if/],
  },
  {
    reason: "dbDecimals beside dbFormat: 'decimal' was refused, and now works.",
    tests: [/"dbDecimals":2,"dbFormat":"decimal".* is refused/],
  },
  {
    reason: 'These sentences selected wrong records on a database.',
    tests: [/is \(@ID = "" and @ID # ""\)/, /PRICE >= "0\.0000001"/],
  },
  {
    reason:
      'generate left out options that a query needs, such as dictionaryConversion, and its notes have been corrected.',
    tests: [/an include gives fields without/, /synonyms collapse to the item/, /B is a boolean in a D item/],
  },
  {
    reason: 'The command line gave no note or warning for these inputs, where one was due.',
    tests: [/a terminal gets progress/, /check counts by field/, /any bytes give the same lines/],
  },
];

const skippedInSecond = [
  unmarkedMlItem,
  {
    reason: 'diff called a new field safe, although records held data in its cell.',
    tests: [/a new optional field is a data change only if records would get issues/],
  },
  {
    reason: 'check passed an export with duplicate ids.',
    tests: [/warnings are printed, fail only with --strict/],
  },
  {
    reason: "JSON Schema left out a lookahead or a date's pattern, or made Fastify turn null into an empty string.",
    tests: [/a pattern is kept only if/, /a field has its description, default and format/, /is undefined for RE2/],
  },
  {
    reason: 'These sentences selected wrong records on a database.',
    tests: [
      /on QM, (a range of numbers|a range with equal|a second test|an alternative to an id)/,
      /on QM, (ids go first|nor do dates|other dates do)/,
      /on QM, \{("amounts":\[1.5,null|"at":"12:00:00.040"|"tags":\{"\$eq":"7"|"zip":\[?"A?7")/,
      /on QM, \{"(ok|price|second)":\{"\$ne":(null|12.505|"\+.5")/,
      /(qm|jbase) has its own case/,
      /QM has limits of its own/,
    ],
  },
  {
    reason: 'The mock server hangs up when requests are sent ahead of their answers, which QM allows.',
    tests: [
      /keeps the contract of a store, with answers in pieces/,
      /many ids are read in order/,
      /an id that is not text can be read/,
      /a list that was left active/,
      /deleted during a scan is no error/,
      /lists "aþmisnamed"/,
      /an id that is listed twice/,
    ],
  },
];

const skippedInThird = [
  unmarkedMlItem,
  {
    reason: 'Each held the refusal of a filter that now works.',
    tests: [/a wide sentence leaves out what an unseen cell would meet/, /a database that agrees with a scan passes/],
  },
  {
    reason: 'A migration left booleans in their old spelling, which no filter finds.',
    tests: [/^dbValues$/],
  },
  {
    reason: 'An INPUT was noticed by a request sent behind the call, which other subroutines took for keystrokes.',
    tests: [/^INPUT is an error/],
  },
];

export const releases = [
  { version: '0.1.0', commit: '1438882', skips: skippedInFirst },
  { version: '0.2.0', commit: 'f486a65', skips: skippedInSecond },
  { version: '0.3.0', commit: 'a2515f9', skips: skippedInThird },
];
