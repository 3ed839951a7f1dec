// The calendar of the real-time clocks. It counts in the chips' own encoding, so that even an
// invalid value that firmware wrote reads back until a carry reaches it.

import { optionError } from '../options.js';

/** A clock chip's counters, each as its register shows it. */
export interface Calendar {
  second: number;
  minute: number;
  hour: number;
  /** From 1 to 7. It only counts midnights, so firmware decides which day is 1. */
  weekday: number;
  date: number;
  month: number;
  year: number;
}

/** How a chip encodes its counters. */
export interface Format {
  readonly isBinary: boolean;
  /** In 12-hour mode, the bit of the hour that means PM. In 24-hour mode, 0. */
  readonly pmMask: number;
}

/** BCD and 24 hours. */
export const BCD_24: Format = { isBinary: false, pmMask: 0 };

const ISO_DATE_TIME = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d))?Z?)?$/i;
const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** The calendar at an ISO date and time, in BCD and 24 hours, with Sunday as day 1. */
export function calendarAt(device: string, start = '2000-01-01T00:00:00'): Calendar {
  const match = typeof start === 'string' ? ISO_DATE_TIME.exec(start) : null;
  const [year, month, date, hour, minute, second] = (match ?? [])
    .slice(1)
    .map((digits) => Number(digits ?? 0));
  const day = new Date(Date.UTC(year, month - 1, date));
  const exists = day.getUTCMonth() === month - 1 && day.getUTCDate() === date;
  if (!exists || hour > 23 || minute > 59 || second > 59) {
    throw optionError(device, 'start', 'a date and time such as 2000-01-01T00:00:00', start);
  }
  return {
    second: toByte(second, BCD_24),
    minute: toByte(minute, BCD_24),
    hour: toByte(hour, BCD_24),
    weekday: day.getUTCDay() + 1,
    date: toByte(date, BCD_24),
    month: toByte(month, BCD_24),
    year: toByte(year % 100, BCD_24),
  };
}

/** Advances by `seconds`. A counter that is out of range rolls over at its next increment. */
export function advance(calendar: Calendar, seconds: number, format: Format): void {
  if (seconds === 0) return;
  const second = Math.min(toNumber(calendar.second, format), 59) + seconds;
  calendar.second = toByte(second % 60, format);
  if (second < 60) return;
  const minute = Math.min(toNumber(calendar.minute, format), 59) + Math.floor(second / 60);
  calendar.minute = toByte(minute % 60, format);
  if (minute < 60) return;
  const hour = Math.min(toHour(calendar.hour, format), 23) + Math.floor(minute / 60);
  calendar.hour = toHourByte(hour % 24, format);
  for (let days = Math.floor(hour / 24); days > 0; days--) nextDay(calendar, format);
}

function nextDay(calendar: Calendar, format: Format): void {
  const date = toNumber(calendar.date, format);
  const month = toNumber(calendar.month, format);
  const year = toNumber(calendar.year, format);
  // The chips have no century, so every fourth year is a leap year.
  const lastDate = month === 2 && year % 4 === 0 ? 29 : (DAYS_IN_MONTH[month - 1] ?? 31);
  calendar.weekday = calendar.weekday < 7 ? calendar.weekday + 1 : 1;
  calendar.date = toByte(date < lastDate ? date + 1 : 1, format);
  if (date < lastDate) return;
  calendar.month = toByte(month < 12 ? month + 1 : 1, format);
  if (month < 12) return;
  calendar.year = toByte(year < 99 ? year + 1 : 0, format);
}

function toNumber(byte: number, { isBinary }: Format): number {
  return isBinary ? byte : (byte >> 4) * 10 + (byte & 0xf);
}

function toByte(value: number, { isBinary }: Format): number {
  return isBinary ? value : (Math.floor(value / 10) << 4) | (value % 10);
}

function toHour(byte: number, format: Format): number {
  const { pmMask } = format;
  if (pmMask === 0) return toNumber(byte, format);
  return (toNumber(byte & ~pmMask, format) % 12) + (byte & pmMask ? 12 : 0);
}

function toHourByte(hour: number, format: Format): number {
  const { pmMask } = format;
  if (pmMask === 0) return toByte(hour, format);
  return toByte(hour % 12 || 12, format) | (hour >= 12 ? pmMask : 0);
}
