/** Several figures as one. */
import { abreast, paragraph, stacked } from "./draw/frame.ts";
import { drawGantt } from "./draw/gantt.ts";
import { alignGantts } from "./draw/gantt_layout.ts";
import { type Figure, figure, type Picture } from "./figure.ts";
import { INK } from "./theme.ts";

const GAP = 24;
const NARROWEST = 440;

function titleOf(figures: readonly Figure[]): string {
  return figures.map(({ title }) => title).join("; ");
}

/** The figures, of which the Gantt charts now have one time axis and the same colours. */
export function onOneTimeAxis(figures: readonly Figure[]): Figure[] {
  const charts = figures.flatMap(({ gantt }) => gantt ?? []);
  if (charts.length < 2) return [...figures];
  const specs = alignGantts(charts);
  return figures.map((part) => {
    if (!part.gantt) return part;
    const spec = specs[charts.indexOf(part.gantt)];
    return figure({ title: part.title, draw: (width, least) => drawGantt(spec, width, least) });
  });
}

/** The pictures of figures, in which the horizontal axes of all charts start and end at the same places. */
async function linedUp(figures: readonly Figure[], width: number): Promise<Picture[]> {
  const parts = onOneTimeAxis(figures);
  const pictures = await Promise.all(parts.map((part) => part.draw(width)));
  const all = pictures.flatMap(({ margins }) => margins ?? []);
  const [left, right] = (["left", "right"] as const).map((side) => Math.max(...all.map((margins) => margins[side])));
  return await Promise.all(pictures.map((picture, p) => {
    const { margins } = picture;
    return margins && (margins.left < left || margins.right < right) ? parts[p].draw(width, { left, right }) : picture;
  }));
}

/** Figures beneath each other. Gantt charts among them share their time axis and colours, and axes line up. */
export function column(figures: readonly Figure[]): Figure {
  if (figures.length === 1) return figures[0];
  return figure({
    title: titleOf(figures),
    draw: async (width) => stacked(await linedUp(figures, width), GAP),
  });
}

/** Figures beside each other, which go on to a further line where they would become too small to read. */
export function row(figures: readonly Figure[]): Figure {
  if (figures.length === 1) return figures[0];
  return figure({
    title: titleOf(figures),
    draw: async (width) => {
      const share = Math.min(width, Math.max(NARROWEST, (width + GAP) / figures.length - GAP));
      const pictures = await linedUp(figures, share);
      const lines = [pictures.slice(0, 1)];
      for (const picture of pictures.slice(1)) {
        const last = lines[lines.length - 1];
        if (abreast([...last, picture], GAP).width <= width * 1.45) last.push(picture);
        else lines.push([picture]);
      }
      return stacked(lines.map((line) => abreast(line, GAP)), GAP);
    },
  });
}

/** A figure under the pictures that `words` makes for the room that they have. */
function under(part: Figure, title: string, gap: number, words: (room: number) => Picture[]): Figure {
  return figure({
    title,
    draw: async (width, least) => {
      const picture = await part.draw(width, least);
      const room = Math.max(picture.width, Math.min(width, 320));
      return { ...stacked([...words(room), picture], gap), margins: picture.margins };
    },
  });
}

/** A figure under a finding and its notes, for where no text can stand beside it. */
export function captioned(part: Figure, finding: string, notes: readonly string[] = []): Figure {
  const soft = `fill="${INK.soft}"`;
  return under(part, finding, 5, (room) => [paragraph([finding], room, 13), paragraph(notes, room, 12, soft)]);
}

/** A figure under a heading. */
export function headed(part: Figure, heading: string): Figure {
  return under(part, heading, 1, (room) => [paragraph([heading], room, 16, 'font-weight="bold"')]);
}
