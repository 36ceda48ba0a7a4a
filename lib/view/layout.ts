/** Several figures as one. */
import { abreast, paragraph, stacked } from "./draw/frame.ts";
import { drawGantt } from "./draw/gantt.ts";
import { alignGantts } from "./draw/gantt_layout.ts";
import { type Figure, figure } from "./figure.ts";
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
  const { specs, labelWidth } = alignGantts(charts);
  return figures.map((part) => {
    if (!part.gantt) return part;
    const spec = specs[charts.indexOf(part.gantt)];
    return figure({ title: part.title, draw: (width) => drawGantt(spec, width, labelWidth) });
  });
}

/** Figures beneath each other. Gantt charts among them share their time axis and colours. */
export function column(figures: readonly Figure[]): Figure {
  if (figures.length === 1) return figures[0];
  return figure({
    title: titleOf(figures),
    draw: async (width) => stacked(await Promise.all(onOneTimeAxis(figures).map((part) => part.draw(width))), GAP),
  });
}

/** Figures beside each other, which go on to a further line where they would become too small to read. */
export function row(figures: readonly Figure[]): Figure {
  if (figures.length === 1) return figures[0];
  return figure({
    title: titleOf(figures),
    draw: async (width) => {
      const share = Math.min(width, Math.max(NARROWEST, (width + GAP) / figures.length - GAP));
      const pictures = await Promise.all(onOneTimeAxis(figures).map((part) => part.draw(share)));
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

/** A figure under a finding and its notes, for where no text can stand beside it. */
export function captioned(part: Figure, finding: string, notes: readonly string[] = []): Figure {
  return figure({
    title: finding,
    draw: async (width) => {
      const picture = await part.draw(width);
      const room = Math.max(picture.width, Math.min(width, 320));
      return stacked([paragraph([finding], room, 13), paragraph(notes, room, 12, `fill="${INK.soft}"`), picture], 5);
    },
  });
}
