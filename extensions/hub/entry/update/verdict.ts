// Every released version relies on this when it tries a later one, so it must not change: `app/dist/update-trial.js`
// prints its verdict and exits, and gives up when its standard input closes.

// Any verdict but these two is a sentence that says what is wrong.
export const healthyVerdict = 'healthy';
/** The archive is encrypted and its key was not to be had, so nothing could be tried. */
export const lockedVerdict = 'locked';

/** Starts the line on which a hub on trial gives its verdict. */
export const verdictPrefix = 'verdict: ';

/** True in the processes of a version that is on trial. */
export const isOnTrial = process.env.SMRTHUB_UPDATE_TRIAL === '1';
