/** The app prints this once its window exists, which tells the command line that it need not fall back to a browser. */
export const READY_LINE = 'Wavedesk is open.';
