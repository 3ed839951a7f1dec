export const KILOBYTE = 1024;
export const IO_SIZE: number = 64 * KILOBYTE;
