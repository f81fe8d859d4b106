// The names by which other programs reach the audio server's devices, and in the app its tracks and buses.
export const DEFAULT_SUB_DEVICE = 'default';
/** sndio's protocol has room for 11 bytes, and its clients take a leading digit for a device's number. */
export const SUB_DEVICE_NAME = /^[A-Za-z][\w-]{0,10}$/;
export const SUB_DEVICE_RULE = 'a letter and up to 10 more letters, digits, "-" or "_"';
