// Dates by arithmetic: formatting through Date would cost more than all the rest of an article.

export interface CalendarDate {
  year: number;
  month: number;
  day: number;
}

const twoDigits = Array.from({ length: 32 }, (_, number) => String(number).padStart(2, "0"));

export function pad(monthOrDay: number): string {
  return twoDigits[monthOrDay] as string;
}

/** The Gregorian date that is `days` after 1 January 1970. Counting years from March puts the leap day last. */
export function dateOfDay(days: number): CalendarDate {
  const sinceYearZero = days + 719_468;
  const era = Math.floor(sinceYearZero / 146_097);
  const dayOfEra = sinceYearZero - era * 146_097;
  const leapDays = ((dayOfEra / 1460) | 0) - ((dayOfEra / 36_524) | 0) + ((dayOfEra / 146_096) | 0);
  const yearOfEra = ((dayOfEra - leapDays) / 365) | 0;
  const dayOfYear = dayOfEra - (365 * yearOfEra + (yearOfEra >> 2) - ((yearOfEra / 100) | 0));
  const sinceMarch = ((5 * dayOfYear + 2) / 153) | 0;
  return {
    year: era * 400 + yearOfEra + (sinceMarch < 10 ? 0 : 1),
    month: sinceMarch < 10 ? sinceMarch + 3 : sinceMarch - 9,
    day: dayOfYear - (((153 * sinceMarch + 2) / 5) | 0) + 1,
  };
}

/** The day must be one that every month has. */
export function monthsAfter({ year, month, day }: CalendarDate, months: number): CalendarDate {
  const sinceJanuary = month - 1 + months;
  return { year: year + ((sinceJanuary / 12) | 0), month: (sinceJanuary % 12) + 1, day };
}

export function isoDate({ year, month, day }: CalendarDate): string {
  return `${year}-${twoDigits[month]}-${twoDigits[day]}`;
}
