// What Windows lacks. A test that needs one of these says so, as in `test.skipIf(lacksLinks)`, and runs everywhere else.

const isWindows = process.platform === 'win32';

/** Making a symbolic link takes a privilege there. */
export const lacksLinks = isWindows;
/** Files have no permission bits. */
export const lacksModes = isWindows;
/** There is no `/bin/sh`, and a script can't be run by its `#!` line. */
export const lacksShell = isWindows;
/** A name can't hold `*`, `?`, a control character or bytes that are not text, or end in a dot. Its case is ignored. */
export const lacksPosixNames = isWindows;
