// Runs qmStore against an installed QM. Usage: npm run build && npm run test:live [-- part of a run's name]
//   MVSCHEMA_QM            the path of qm
//   MVSCHEMA_QM_ACCOUNT    a scratch account. The files MVSCHEMA.* are created in it, and emptied at each run.
//                          Its LOGIN paragraph is replaced for a while.
//   MVSCHEMA_QM_USERNAME,  a user of this machine who may write that account, for the run by TCP. QM checks the
//   MVSCHEMA_QM_PASSWORD   password against the shadow file, so that run needs root.
//   FUZZ_SEED              repeats the random filters of an earlier run
const { MVSCHEMA_QM, MVSCHEMA_QM_ACCOUNT, MVSCHEMA_QM_USERNAME, MVSCHEMA_QM_PASSWORD } = process.env;
if (!MVSCHEMA_QM || !MVSCHEMA_QM_ACCOUNT) {
  console.log(
    'The live tests DID NOT RUN. Set MVSCHEMA_QM to the path of qm, and MVSCHEMA_QM_ACCOUNT to a scratch account.',
  );
  process.exit(2);
}

const { contractByPipe, contractByTcp } = await import('./live/contract.js');
const { countTo600, fullLockTable, incrementsTakeTurns, waitForBasic } = await import('./live/locks.js');
const { fiftyWorkers, namedCommon, slowCall, userLimit } = await import('./live/connections.js');
const { killedPostings, wholePostings } = await import('./live/transactions.js');
const { clearErrors, directoryIds, triggers } = await import('./live/failures.js');
const { compareIndexed } = await import('./live/indexes.js');
const { generateFromStore } = await import('./live/command-line.js');
const { compareFilters } = await import('./live/filters.js');
const { hiddenKeywords, narrowSearches, yearFirstDates } = await import('./live/searches.js');
const { awkwardText, caselessIds, changingLoop, indexesServe, virtualItems } = await import('./live/items.js');
const { closedPipe, failedCalls, killedClient, openTransactions, timeouts, typedCalls } =
  await import('./live/subroutines.js');

const hasLogin = Boolean(MVSCHEMA_QM_USERNAME && MVSCHEMA_QM_PASSWORD);
// The user of the TCP login has to write the files that are created here.
if (hasLogin) process.umask(0);

const runs = [
  ['checkStore by pipe', contractByPipe],
  [
    'checkStore, calls and timeouts by loopback TCP',
    hasLogin ? contractByTcp : 'set MVSCHEMA_QM_USERNAME and MVSCHEMA_QM_PASSWORD',
  ],
  ['two processes and a BASIC program each add 1, 200 times', countTo600],
  ["a write waits for a BASIC program's lock", waitForBasic],
  ['500 increments through one store all count', incrementsTakeTurns],
  ['a full lock table is named, and let go', fullLockTable],
  ['a slow call holds up no read on another connection', slowCall],
  ['named COMMON is set up again, and a held connection is not shared', namedCommon],
  ['50 workers on four connections get their own answers, and leave no process', fiftyWorkers],
  ['the user limit is named', userLimit],
  ['with transactions, a posting that fails leaves nothing', wholePostings],
  ['with transactions, a client that is killed 50 times leaves whole postings and no lock', killedPostings],
  ['a bad sentence, a prompt, an abort and a missing file are errors', clearErrors],
  ['a directory file loses no record to its ids', directoryIds],
  ['a trigger may change or refuse a write', triggers],
  ['a subroutine takes and gives typed values', typedCalls],
  ['a call that fails is an error, and leaves no lock or list', failedCalls],
  ['a transaction that a call leaves open takes no later write with it', openTransactions],
  ['a timeout leaves no process or lock', timeouts],
  ['nor does a client that is killed', killedClient],
  ['nor does an answer to a closed pipe', closedPipe],
  ['a loop that saves and deletes sees each record once', changingLoop],
  ['indexes serve filters, whatever their conversions', indexesServe],
  ['a typed virtual item takes no notice of the locale', virtualItems],
  ['a NO.CASE file gives each record once', caselessIds],
  ['quotes, text marks and long lists keep their meaning', awkwardText],
  ['the database narrows a search that the model finishes', narrowSearches],
  ['an item that hides a keyword is refused by name', hiddenKeywords],
  ["a year-first item takes another dialect's dates", yearFirstDates],
  ['generate, check and decode need no export', generateFromStore],
  ['random filters select the same as from a scan', () => compareFilters({ indexed: false })],
  ['and the same with indexes', () => compareFilters({ indexed: true })],
  ['sorts and pages are the same with and without indexes', compareIndexed],
];

for (const [name, run] of runs) {
  if (!name.includes(process.argv[2] ?? '')) continue;
  if (typeof run === 'string') {
    console.log(`DID NOT RUN  ${name}: ${run}`);
    continue;
  }
  try {
    const detail = await run();
    console.log(`passed       ${name}${detail ? `: ${detail}` : ''}`);
  } catch (error) {
    console.log(`FAILED       ${name}\n`, error);
    process.exitCode = 1;
  }
}
