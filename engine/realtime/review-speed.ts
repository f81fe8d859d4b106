// How much faster or slower than it is the mix can be listened to.

export const REVIEW_SPEED_RANGE = { min: 0.5, max: 2 } as const;
