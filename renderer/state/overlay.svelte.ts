/** The shell's own windows, of which one is open at a time. */
export const overlay = $state<{ open: 'palette' | 'shortcuts' | null }>({ open: null });
