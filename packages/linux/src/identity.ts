/** The user and the group that a process runs as, and that own every file. */
export const USER_ID = 1000;
