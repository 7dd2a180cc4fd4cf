import type { Discipline } from "./disciplines.js";
import type { Random } from "./random.js";

/** One imagined piece of research, from which the title, abstract and subjects are all written. */
interface Study {
  cause: string;
  effect: string;
  setting: string;
  method: string;
  units: string;
  size: number;
  percent: number;
}

type Pattern = (study: Study) => string;

export interface Prose {
  title: string;
  subtitle: string[] | undefined;
  abstract: string;
  subject: string[];
}

/** Leaves a leading Greek letter alone: β-diversity is not Β-diversity. */
function capital(phrase: string): string {
  const code = phrase.charCodeAt(0);
  return code >= 97 && code <= 122 ? String.fromCharCode(code - 32) + phrase.slice(1) : phrase;
}

const titles: Pattern[] = [
  (s) => `${capital(s.cause)} and ${s.effect} in ${s.setting}`,
  (s) => `${capital(s.cause)} predicts ${s.effect} in ${s.setting}`,
  (s) => `Effects of ${s.cause} on ${s.effect} in ${s.setting}`,
  (s) => `Does ${s.cause} affect ${s.effect} in ${s.setting}?`,
  (s) => `How ${s.cause} shapes ${s.effect} in ${s.setting}`,
  (s) => `Revisiting the link between ${s.cause} and ${s.effect} in ${s.setting}`,
  (s) => `Quantifying ${s.effect} in ${s.setting} using ${s.method}`,
  (s) => `${capital(s.effect)} in ${s.setting}: the role of ${s.cause}`,
  (s) => `A non-linear response of ${s.effect} to ${s.cause} in ${s.setting}`,
];

const subtitles: Pattern[] = [
  (s) => `Evidence from ${s.method}`,
  (s) => `An analysis of ${s.size} ${s.units}`,
  (s) => `Insights from ${s.method}`,
];

const backgrounds: Pattern[] = [
  (s) => `Little is known about how ${s.cause} affects ${s.effect} in ${s.setting}.`,
  (s) => `Studies of ${s.effect} in ${s.setting} rarely account for ${s.cause}.`,
  (s) => `Evidence on ${s.cause} and ${s.effect} in ${s.setting} is mixed.`,
  (s) => `${capital(s.effect)} varies widely in ${s.setting}, and ${s.cause} may explain why.`,
];

const approaches: Pattern[] = [
  (s) => `We examined ${s.size} ${s.units} using ${s.method}.`,
  (s) => `Here we compare ${s.size} ${s.units}, drawing on ${s.method}.`,
  (s) => `Using ${s.method}, we tested the relationship across ${s.size} ${s.units}.`,
];

const results: Pattern[] = [
  (s) => `Differences in ${s.cause} explained ${s.percent}% of the variation (p < 0.01).`,
  (s) => `The highest and lowest quartiles differed by ${s.percent}% (95% CI ${s.percent - 4}–${s.percent + 5}).`,
  (s) => `We found a marked response in ${s.percent}% of ${s.units}, and little change in the rest.`,
  (s) => `Models that omit ${s.cause} misjudged ${s.effect} by ${s.percent} ± 3%.`,
];

const conclusions: Pattern[] = [
  (s) => `Future work on ${s.effect} should measure ${s.cause} directly.`,
  (s) => `These results suggest that ${s.cause} matters more than has been assumed.`,
  () => "The pattern held under every alternative specification that we tried.",
  (s) => `Whether this extends beyond ${s.setting} remains to be tested.`,
];

export function writeProse(random: Random, discipline: Discipline): Prose {
  const study: Study = {
    cause: random.pick(discipline.causes),
    effect: random.pick(discipline.effects),
    setting: random.pick(discipline.settings),
    method: random.pick(discipline.methods),
    units: random.pick(discipline.units),
    size: random.between(24, 480),
    percent: random.between(9, 61),
  };
  const write = (patterns: Pattern[]): string => random.pick(patterns)(study);
  const title = write(titles);
  return {
    title,
    subtitle: random.percent(15) ? [write(subtitles)] : undefined,
    abstract: `${write(backgrounds)} ${write(approaches)} ${write(results)} ${write(conclusions)}`,
    subject: [discipline.name, study.cause, study.effect],
  };
}
